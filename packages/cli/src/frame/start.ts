/** Runs the command line in this process. */

import { setSpelling } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberId from "effect/FiberId"
import { withFlags } from "../spelling.js"
import { main } from "./main.js"

// `Output` learns of a failed write from its callback. Without a listener, Node would also throw it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {})

setSpelling(withFlags)

const fiber = Effect.runFork(main(process.argv.slice(2)))

// The first signal lets finalizers run. A second finds no handler, and ends the process at once.
let interruptedStatus = 1
for (const [signal, status] of [
  ["SIGINT", 130],
  ["SIGTERM", 143]
] as const) {
  process.once(signal, () => {
    interruptedStatus = status
    fiber.unsafeInterruptAsFork(FiberId.none)
  })
}

// Every write has been awaited, so nothing is lost, and an open standard input or socket cannot hold the process.
fiber.addObserver((exit) => process.exit(Exit.getOrElse(exit, () => interruptedStatus)))
