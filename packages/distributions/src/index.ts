export * as QuasiLikelihood from "./QuasiLikelihood.js"
