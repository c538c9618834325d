$schema: https://json-schema.org/draft/2020-12/schema
description: The paper's claims, and how each is judged
type: object
additionalProperties: false
required: [criteria, claims, untestable]
$defs:
  tolerances:
    type: object
    additionalProperties: false
    required: [reproduced, partly]
    properties: {reproduced: {type: number}, partly: {type: number}}
  variant:  # the keys that take the place of the claim's
    type: object
    additionalProperties: false
    properties:
      text: {type: string}
      <<: &measurement
        study: {type: string}
        method: {enum: [voigt, hdg-plus, continuous-p1]}
        families: {type: array, items: {type: string}}
        degrees: {type: array, items: {type: integer}}
        tau: {type: number}
        measure:
          enum: [rate, rate_trend, rate_gain, quotient, relative_quotient, against_family,
                 against_family_at_equal_cost, spread_over_poisson, count_against_family,
                 full_tensor_unknowns, best_tau, shared_best_tau, universal_best_tau,
                 best_tau_quotient, best_tau_against_median]
        quantities: {type: array, minItems: 1, items: {type: string}}
        cost: {enum: [faces, cells]}
        other_family: {type: string}
        other_method: {enum: [tensor-form, hdg-plus, continuous-p1]}
        expect:
          type: object
          minProperties: 1
          maxProperties: 1
          propertyNames: {enum: [about, at_least, at_most, above]}
          additionalProperties: {type: [number, string], pattern: "^k\\+\\d(\\.\\d+)?$"}
properties:
  criteria:
    type: object
    additionalProperties: false
    required: [rate, ratio, gain]
    properties:
      rate: {$ref: "#/$defs/tolerances"}
      ratio: {$ref: "#/$defs/tolerances"}
      tau: {$ref: "#/$defs/tolerances"}  # of format version 1; `ratio` now judges a best τ
      gain: {type: number, minimum: 1}
  setups:
    type: array
    items:
      type: object
      additionalProperties: false
      required: [problem, young, poisson, studies]
      properties:
        problem: {type: string}
        young: {type: number}
        poisson: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
        plane: {enum: [strain, stress]}
        studies: {type: array, items: {type: string}}
  claims:
    type: array
    items:
      type: object
      additionalProperties: false
      required: [id, section, figure, statement, study, families, degrees, measure, quantities, expect]
      properties:
        id: {type: string, pattern: "^[a-zA-Z0-9-]+$"}
        kind: {enum: [main, detail, misprint, finding]}
        headline: {type: boolean}  # of format version 2, for `kind: main`
        section: {type: string}
        figure: {type: string}
        statement: {type: string}
        finer: {$ref: "#/$defs/variant"}
        other_meshes: {$ref: "#/$defs/variant"}
        reread: {$ref: "#/$defs/variant", required: [text]}
        <<: *measurement
      allOf:
        - if: {properties: {measure: {pattern: against_family}}}
          then: {required: [other_family]}
        - if: {properties: {measure: {const: rate_gain}}}
          then: {required: [other_method]}
  untestable:
    type: array
    items:
      type: object
      additionalProperties: false
      required: [section, statement, reason]
      properties: {section: {type: string}, statement: {type: string}, reason: {type: string}}
