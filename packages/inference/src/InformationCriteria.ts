import * as Schema from "effect/Schema"

/** Akaike's, Schwarz's and Hannan and Quinn's criteria, on the scale of −2·log-likelihood. Lower is better. */
export const InformationCriteria = Schema.Struct({ aic: Schema.Finite, bic: Schema.Finite, hqic: Schema.Finite })
export type InformationCriteria = typeof InformationCriteria.Type

/** The criteria of a fit that estimated `parameterCount` numbers from `n` observations. */
export const informationCriteria = (logLikelihood: number, parameterCount: number, n: number): InformationCriteria => ({
  aic: 2 * parameterCount - 2 * logLikelihood,
  bic: Math.log(n) * parameterCount - 2 * logLikelihood,
  hqic: 2 * Math.log(Math.log(n)) * parameterCount - 2 * logLikelihood
})
