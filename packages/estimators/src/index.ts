/** The single steps of the estimators, to compose by hand. */
export { type Candidate, type Choice, chooseLikelihood } from "./chooseLikelihood.js"
export * from "./Errors.js"
export { estimateScale } from "./estimateScale.js"
export { mixLikelihoods } from "./mixLikelihoods.js"
export * as Pool from "./Pool.js"
export { Convergence, type Qmle, type SearchOptions } from "./Qmle.js"
export * as Series from "./Series.js"
export {
  gaussianQmle,
  rescaledQmle,
  type ScaledOptions,
  scaledQmle,
  type UnscaledOptions,
  unscaledQmle
} from "./steps.js"
