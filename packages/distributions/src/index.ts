/** Quasi likelihoods, distributions of the shocks, and seeded random numbers. */
export * as InnovationLaw from "./InnovationLaw.js"
export * as QuasiLikelihood from "./QuasiLikelihood.js"
export * as RandomStream from "./RandomStream.js"
