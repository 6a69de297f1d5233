/** Monte Carlo experiments, and the paper's tables and analyses. */
export { Design, InvalidDesign, type StudySize } from "./Design.js"
export * as Designs from "./Designs.js"
export { type EmpiricalOptions, type EmpiricalStudy, empiricalStudy } from "./empirical.js"
export { type Measured, MonteCarloResult } from "./MonteCarloResult.js"
export { jobs, monteCarlo, type StudyError } from "./monteCarlo.js"
export { type NormalityStudy, normalityStudy } from "./normality.js"
export { type PopulationTable, populationTable, type SimulationTable, simulationTable } from "./tables.js"
