$schema: https://json-schema.org/draft/2020-12/schema
description: The studies of the pipeline
type: object
additionalProperties: false
required: [postprocesses, studies, fields, extended]
properties:
  postprocesses:
    $ref: "#/$defs/list"
    items: {enum: [moment, curl, trace]}
  studies: {$ref: "#/$defs/studies"}
  extended: {$ref: "#/$defs/studies"}
  fields:
    type: object
    additionalProperties: false
    required: [smooth2d, smooth3d, incompressible]
    properties:
      smooth2d: {$ref: "#/$defs/field"}
      smooth3d: {$ref: "#/$defs/field"}
      incompressible: {$ref: "#/$defs/field"}

$defs:
  list: {type: array, minItems: 1, uniqueItems: true}
  level: {type: integer, minimum: 1, maximum: 12}
  degree: {type: integer, minimum: 1, maximum: 20}
  positive: {type: number, exclusiveMinimum: 0}
  poisson: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 0.5}
  family:
    enum: [quad, tri, tri-diagonal, hex, tet, prism, pyramid,
           distorted-quad, distorted-tri, distorted-tri-diagonal, distorted-hex, distorted-tet,
           distorted-prism, distorted-pyramid, gmsh-tri, gmsh-quad, gmsh-tet, gmsh-mixed]

  studies:
    type: object
    propertyNames: {type: string, pattern: "^[A-Za-z0-9_-]+$"}
    additionalProperties:
      if: {type: array}
      then: {items: {$ref: "#/$defs/grid"}}
      else:
        if: {type: "null"}
        else: {$ref: "#/$defs/grid"}

  grid:
    type: object
    additionalProperties: false
    required: [problem, families, levels, degrees]
    properties:
      problem: {enum: [smooth2d, smooth3d, incompressible, incompressible-printed, incompressible3d]}
      vary: {enum: [mesh, tau, degree], default: mesh}
      families: {$ref: "#/$defs/list", items: {$ref: "#/$defs/family"}}
      levels: {$ref: "#/$defs/list", items: {$ref: "#/$defs/level"}}
      degrees: {$ref: "#/$defs/list", items: {$ref: "#/$defs/degree"}}
      methods: {$ref: "#/$defs/list", items: {enum: [voigt, hdg-plus, continuous-p1]}}
      tau: {$ref: "#/$defs/list", items: {$ref: "#/$defs/positive"}}
      poisson: {$ref: "#/$defs/list", items: {$ref: "#/$defs/poisson"}}
      young: {$ref: "#/$defs/positive"}
      plane: {enum: [strain, stress]}

  field:
    type: object
    additionalProperties: false
    required: [family, level, degree]
    properties:
      family: {$ref: "#/$defs/family"}
      level: {$ref: "#/$defs/level"}
      degree: {$ref: "#/$defs/degree"}
      tau: {$ref: "#/$defs/positive"}
      poisson: {$ref: "#/$defs/poisson"}
