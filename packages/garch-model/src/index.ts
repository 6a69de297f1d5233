/** Models and their parameters, the variance recursion, stationarity and simulation. */
export * as Model from "./Model.js"
export * as Parameters from "./Parameters.js"
export * as Recursion from "./Recursion.js"
export * as Stationarity from "./Stationarity.js"
export { ExplosiveProcess, InvalidSimulation, type Simulation, type SimulationOptions, simulate } from "./simulate.js"
