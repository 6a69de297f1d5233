export { TailIndex, tailIndex } from "./TailIndex.js"
export { TestResult } from "./TestResult.js"
