import * as Schema from "effect/Schema"

/** An absent criterion is null in JSON. In code it is NaN, which keeps the type a number and wins no comparison. */
const Criterion = Schema.transform(
  Schema.NullOr(Schema.Finite),
  Schema.Number.annotations({ equivalence: () => Object.is }),
  {
    decode: (value) => value ?? Number.NaN,
    encode: (value) => (Number.isNaN(value) ? null : value)
  }
)

/**
 * Akaike's, Schwarz's and Hannan and Quinn's criteria, on the scale of −2·log-likelihood. Lower is better, among fits
 * under one likelihood only. A mixture is no density, and has none.
 */
export const InformationCriteria = Schema.Struct({ aic: Criterion, bic: Criterion, hqic: Criterion })
export type InformationCriteria = typeof InformationCriteria.Type

/** The criteria of a fit that estimated `parameterCount` numbers from `n` observations. */
export const informationCriteria = (logLikelihood: number, parameterCount: number, n: number): InformationCriteria => ({
  aic: 2 * parameterCount - 2 * logLikelihood,
  bic: Math.log(n) * parameterCount - 2 * logLikelihood,
  hqic: 2 * Math.log(Math.log(n)) * parameterCount - 2 * logLikelihood
})
