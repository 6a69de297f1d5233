/** Many series at once, and threads for all of effect-garch's long work. */
export * as Workers from "./Workers.js"
