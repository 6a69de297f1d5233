export { Comparison, compare, Evaluation, evaluate, type Outcome, type Track } from "./Evaluation.js"
export { InvalidForecasts, InvalidRiskOption } from "./errors.js"
