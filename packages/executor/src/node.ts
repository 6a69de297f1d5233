/** The executor's layers that need Node. */
export * as Checkpoint from "./Checkpoint.js"
export * as Cluster from "./Cluster.js"
export * as Threads from "./Threads.js"
