/** Progress on stderr: a bar on a terminal, and elsewhere a plain line now and then. */
import * as Progress from "@effect-garch/executor/Progress"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { formatProgress, progressBar } from "./formats/progress.js"
import * as Output from "./Output.js"

const MILLISECONDS_BETWEEN_BARS = 100
const MILLISECONDS_BETWEEN_LINES = 10_000
const ERASE_LINE = "\r\u001b[K"

const onTerminal = (): boolean => process.stderr.isTTY && process.env.TERM !== "dumb"

let drawn = false

const draw = (progress: Progress.Progress) =>
  Effect.sync(() => {
    drawn = true
    process.stderr.write(ERASE_LINE + progressBar(progress, process.stderr.columns || 80))
  })

/** Makes way for other output. The bar comes back with the next update. */
export const erase: Effect.Effect<void> = Effect.sync(() => {
  if (drawn) process.stderr.write(ERASE_LINE)
  drawn = false
})

const listener = () => {
  const interval = onTerminal() ? MILLISECONDS_BETWEEN_BARS : MILLISECONDS_BETWEEN_LINES
  let due = onTerminal() ? 0 : Date.now() + interval
  return (progress: Progress.Progress) =>
    Effect.suspend(() => {
      if (progress.done === progress.total) return erase
      if (Date.now() < due) return Effect.void
      due = Date.now() + interval
      return onTerminal() ? draw(progress) : Output.note(formatProgress(progress))
    })
}

export const layer: Layer.Layer<Progress.Listener> = Layer.scoped(
  Progress.Listener,
  Effect.acquireRelease(Effect.sync(listener), () => erase)
)
