export { checkLikelihood, type LikelihoodCheck, type LikelihoodViolation } from "./LikelihoodCheck.js"
export { NoPopulationScale, PopulationEfficiency, populationEfficiency } from "./PopulationEfficiency.js"
export { TailIndex, tailIndex } from "./TailIndex.js"
export { TestResult } from "./TestResult.js"
