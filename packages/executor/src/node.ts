/** The executor's layers that need Node. */
export * as Threads from "./Threads.js"
