/** Progress on stderr: a bar on a terminal, and elsewhere a plain line now and then. */
import * as Progress from "@effect-garch/executor/Progress"
import * as Text from "@effect-garch/report/text/Text"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Output from "./Output.js"

const MILLISECONDS_BETWEEN_BARS = 100
const MILLISECONDS_BETWEEN_LINES = 10_000
const ERASE_LINE = "\r\u001b[K"

const BAR_WIDTH = 24

const count = (value: number): string => Text.count(Math.floor(value))

const duration = (seconds: number): string => {
  if (seconds < 90) return `${Math.ceil(seconds)} s`
  const minutes = Math.round(seconds / 60)
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** "1,200 of 5,000 series, 14 s left" */
const formatProgress = ({ unit, done, total, secondsLeft }: Progress.Progress): string =>
  [
    total === null ? `${count(done)} ${unit}` : `${count(done)} of ${count(total)} ${unit}`,
    ...(secondsLeft === null ? [] : [`${duration(secondsLeft)} left`])
  ].join(", ")

/** The same after a bar, cut so that it never wraps. */
const progressBar = (progress: Progress.Progress, columns: number): string => {
  const text = formatProgress(progress)
  if (!progress.total || text.length + BAR_WIDTH + 3 >= columns) return text.slice(0, columns - 1)
  const filled = Math.floor(BAR_WIDTH * Math.min(progress.done / progress.total, 1))
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${text}`
}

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
