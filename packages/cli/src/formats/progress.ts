import type { Progress } from "@effect-garch/executor/Progress"
import * as Text from "@effect-garch/report/Text"

const BAR_WIDTH = 24

const count = (value: number): string => Text.count(Math.floor(value))

const duration = (seconds: number): string => {
  if (seconds < 90) return `${Math.ceil(seconds)} s`
  const minutes = Math.round(seconds / 60)
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** "1,200 of 5,000 series, 14 s left" */
export const formatProgress = ({ unit, done, total, secondsLeft }: Progress): string =>
  [
    total === null ? `${count(done)} ${unit}` : `${count(done)} of ${count(total)} ${unit}`,
    ...(secondsLeft === null ? [] : [`${duration(secondsLeft)} left`])
  ].join(", ")

/** The same after a bar, cut so that it never wraps. */
export const progressBar = (progress: Progress, columns: number): string => {
  const text = formatProgress(progress)
  if (!progress.total || text.length + BAR_WIDTH + 3 >= columns) return text.slice(0, columns - 1)
  const filled = Math.floor(BAR_WIDTH * Math.min(progress.done / progress.total, 1))
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${text}`
}
