$schema: https://json-schema.org/draft/2020-12/schema
description: The studies of the pipeline
type: object
additionalProperties: false
required: [postprocesses, studies, fields, extended]
properties:
  postprocesses:
    $ref: "#/$defs/list"
    items: {enum: [moment, curl, trace, boundary]}
  article:
    type: [object, "null"]
    additionalProperties: false
    properties:
      authors: {type: [array, "null"], items: {type: string}}
      repository: {type: [string, "null"]}
  problems:
    $ref: "#/$defs/named"
    additionalProperties: {$ref: "#/$defs/problem"}
  meshes:
    $ref: "#/$defs/named"
    additionalProperties: {$ref: "#/$defs/mesh"}
  studies: {$ref: "#/$defs/studies"}
  extended: {$ref: "#/$defs/studies"}
  sweeps:
    $ref: "#/$defs/named"
    additionalProperties:
      type: object
      additionalProperties: false
      required: [case]
      properties:
        case: {type: string}
        accuracy: {$ref: "#/$defs/list", items: {type: number, minimum: 0.000001, exclusiveMaximum: 0.5}}
        parameters:
          type: object
          propertyNames: {not: {enum: [accuracy, probe, quantity, value, error, converged, trace_dofs]}}
          additionalProperties: {$ref: "#/$defs/list", items: {type: number}}
  fields:
    type: object
    additionalProperties: false
    properties:
      smooth2d: {$ref: "#/$defs/field"}
      smooth3d: {$ref: "#/$defs/field"}
      incompressible: {$ref: "#/$defs/field"}

  choices:
    type: object
    additionalProperties: false
    properties:
      tau: {type: array, uniqueItems: true, items: {$ref: "#/$defs/positive"}}
      levels_left_out: {type: array, uniqueItems: true, items: {enum: [0, 1, 2]}}
      meshes:
        type: object
        additionalProperties: false
        properties:
          tau2d: {type: array, uniqueItems: true, items: {$ref: "#/$defs/level", maximum: 9}}
          tau3d: {type: array, uniqueItems: true, items: {$ref: "#/$defs/level", maximum: 6}}
      complete_spaces:
        type: [array, "null"]
        uniqueItems: true
        items: {enum: [convergence2d, convergence3d, tau2d, tau3d, locking_other, refinement]}
      diagonal_prisms:
        {type: [array, "null"], uniqueItems: true, items: {enum: [convergence3d, tau3d]}}
      stop_early:
        type: [array, "null"]
        items:
          type: object
          additionalProperties: false
          required: [families, degrees, level]
          properties:
            families: {$ref: "#/$defs/texts"}
            degrees: {$ref: "#/$defs/list", items: {$ref: "#/$defs/degree"}}
            level: {$ref: "#/$defs/level", minimum: 2}
      trend:
        type: [array, "null"]
        items:
          type: object
          additionalProperties: false
          required: [families, degrees, level]
          properties:
            families: {$ref: "#/$defs/list", items: {enum: [quad, tri, tri-diagonal]}}
            degrees: {$ref: "#/$defs/list", items: {$ref: "#/$defs/degree"}}
            level: {$ref: "#/$defs/level", maximum: 10}
            tau: {$ref: "#/$defs/list", items: {$ref: "#/$defs/positive"}}
  tensor_form:  # the program takes one cell at a time, and its monomials suit low degrees
    type: [array, "null"]
    items:
      $ref: "#/$defs/plane_grid"
      properties:
        families: {items: {enum: [tri, tri-diagonal]}}
        levels: {items: {maximum: 6}}
        degrees: {items: {maximum: 4}}
  suboptimal:
    type: [array, "null"]
    items:
      $ref: "#/$defs/plane_grid"
      properties:
        families:
          items: {pattern: "^((distorted-)?(quad|tri|tri-diagonal)|gmsh-(tri|quad)|delaunay-quad)$"}
        levels: {items: {maximum: 10}}
  bending:
    type: [object, "null"]
    additionalProperties: false
    required: [slenderness, degrees, relative_tau]
    properties:
      slenderness: {$ref: "#/$defs/list", items: {type: number, minimum: 10, maximum: 1000}}
      degrees: {$ref: "#/$defs/list", items: {$ref: "#/$defs/degree", maximum: 4}}
      relative_tau: {$ref: "#/$defs/list", items: {$ref: "#/$defs/positive"}}
  adaptivity:
    $ref: "#/$defs/adaptivity"
    properties:
      problem: {enum: [bump2d, smooth2d, incompressible]}
      family: {enum: [quad, tri, tri-diagonal]}
  adaptivity_3d:
    $ref: "#/$defs/adaptivity"
    properties:
      problem: {enum: [bump3d, smooth3d]}
      family: {enum: [hex, tet, prism, prism-crossed, pyramid]}
      level: {maximum: 4}

$defs:
  named:
    type: object
    propertyNames: {pattern: "^[A-Za-z0-9_-]{1,100}$"}
  list: {type: array, minItems: 1, uniqueItems: true}
  texts: {$ref: "#/$defs/list", items: {type: string}}
  level: {type: integer, minimum: 1}
  degree: {type: integer, minimum: 1, maximum: 20}
  positive: {type: number, exclusiveMinimum: 0}
  poisson: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 0.5}
  plane: {enum: [strain, stress]}
  space: {enum: [nodal, complete]}
  tau: {type: [number, "null"], exclusiveMinimum: 0}
  taus: {type: [array, "null"], minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/positive"}}
  axis: {enum: [h, unknowns, seconds]}
  form:  # of τ; the solver checks the expressions
    type: [number, string, object]
    exclusiveMinimum: 0
    pattern: "[A-Za-z]"
    additionalProperties: false
    required: [normal, tangential]
    properties:
      normal: {type: [number, string], minimum: 0}
      tangential: {type: [number, string], minimum: 0}

  problem:  # any other key is one of a material, and the solver checks it
    type: object
    required: [displacement]
    properties:
      displacement: {type: array, minItems: 2, maxItems: 3, items: {type: string}}
      traction_on: {type: array, uniqueItems: true, items: {type: string}}
      plane: {$ref: "#/$defs/plane"}
      young: {$ref: "#/$defs/positive"}
      poisson: {$ref: "#/$defs/poisson"}

  mesh:
    type: object
    additionalProperties: false
    properties:
      files: {$ref: "#/$defs/texts"}
      geo: {type: string}
      numbers: {type: object, additionalProperties: {type: number}}

  studies:
    $ref: "#/$defs/named"
    additionalProperties:
      if: {type: array}
      then: {items: {$ref: "#/$defs/grid"}}
      else:
        if: {type: "null"}
        else: {$ref: "#/$defs/grid"}

  grid:
    type: object
    additionalProperties: false
    properties:
      problem: {type: string}
      case: {type: string}
      vary: {enum: [mesh, tau, degree]}
      families: {$ref: "#/$defs/texts"}
      levels: {$ref: "#/$defs/list", items: {$ref: "#/$defs/level"}}
      degrees: {$ref: "#/$defs/list", items: {type: integer, minimum: 0, maximum: 20}}
      methods: {$ref: "#/$defs/list", items: {enum: [voigt, hdg-plus, continuous, continuous-p1]}}
      axis:
        if: {type: array}
        then: {$ref: "#/$defs/list", items: {$ref: "#/$defs/axis"}}
        else: {$ref: "#/$defs/axis"}
      record: {type: array, uniqueItems: true, items: {enum: [condition, iterations, seconds]}}
      space:
        if: {type: array}
        then: {$ref: "#/$defs/list", items: {$ref: "#/$defs/space"}}
        else: {$ref: "#/$defs/space"}
      tau: {type: [array, "null"], minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/form"}}
      relative_tau: {$ref: "#/$defs/taus"}
      poisson: {$ref: "#/$defs/list", items: {$ref: "#/$defs/poisson"}}
      young: {$ref: "#/$defs/positive"}
      plane: {$ref: "#/$defs/plane"}

  adaptivity:
    type: [object, "null"]
    additionalProperties: false
    properties:
      problem: true
      family: true
      level: {$ref: "#/$defs/level", maximum: 7}
      degree: {$ref: "#/$defs/degree", maximum: 10}
      tolerances: {$ref: "#/$defs/list", items: {$ref: "#/$defs/positive"}}

  plane_grid:
    $ref: "#/$defs/grid"
    required: [problem, families, levels, degrees]
    properties:
      problem: {enum: [smooth2d, incompressible, incompressible-printed]}
      methods: {const: [voigt]}
      degrees: {items: {minimum: 1}}
      tau: {$ref: "#/$defs/taus"}
    propertyNames: {not: {const: case}}

  field:
    type: object
    additionalProperties: false
    required: [family, level, degree]
    properties:
      family: {type: string}
      level: {$ref: "#/$defs/level"}
      degree: {$ref: "#/$defs/degree"}
      tau: {$ref: "#/$defs/tau"}
      relative_tau: {$ref: "#/$defs/tau"}
      poisson: {$ref: "#/$defs/poisson"}
