/** Independent jobs and their progress. This entry runs in a browser; `effect-garch/executor/node` has the rest. */
export * as Executor from "./Executor.js"
export { CheckpointRefused, ExecutorError, JobCrashed } from "./errors.js"
export * as Job from "./Job.js"
export * as Progress from "./Progress.js"
