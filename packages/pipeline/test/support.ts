import * as fc from "effect/FastCheck"

export const tags = (result) => result.warnings.map((warning) => warning._tag)

const methods = fc.constantFrom(
  {},
  { likelihood: "t:4", covariance: "theory" },
  { likelihood: { family: "generalized-gaussian", shape: 0.6 } },
  { likelihood: "mixture" },
  { firstStep: "t:5" },
  { likelihood: "t:5", eta: 1.02 },
  { method: "gaussian", covariance: "hessian" },
  { method: "gaussian", covariance: "opg" },
  { method: "aggregated" },
  { method: "aggregated", likelihood: "gg:1.5", covariance: "theory" },
  { method: "unscaled", likelihood: "t:4" },
  { method: "mle", likelihood: "gg" },
  { method: "mle", likelihood: "skew-t" },
  { pool: "skewed", covariance: "theory" },
  { method: "mle" }
)

const models = fc.constantFrom(
  {},
  {},
  { mean: "zero" },
  { model: "gjr" },
  { p: 2, q: 0 },
  { q: 2, presample: "backcast" },
  { maxPersistence: 0.9 }
)

/** A valid configuration: every method, with every kind of model. */
export const configs = fc.tuple(methods, models).map(([method, model]) => ({ ...method, ...model }))
