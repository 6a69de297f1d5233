/** Many series at once, and threads for all of effect-garch's long work. */
export { BatchConfig } from "./BatchConfig.js"
export { BatchLine } from "./BatchLine.js"
export { batch } from "./batch.js"
export { readSources, type SourceOptions } from "./readSources.js"
export type { Source } from "./Source.js"
export { seriesJob } from "./seriesJob.js"
export * as Workers from "./Workers.js"
