/** Warnings that cite a return. Their sentences are written from their facts, so they can be placed in a longer series. */
import { dateAt, type Times } from "@effect-garch/time/Times"
import type { Warning } from "../Warning.js"
import { round } from "../wording.js"

const sentences = {
  Outlier: (place: string, residual: number) =>
    `Return ${place} is ${round(residual, 3)} conditional standard deviations from the mean. One such point can ` +
    "distort omega and alpha. Check it: correct it if it is an error, or else compare a fit of a period without it.",
  VarianceBreak: (place: string, ratio: number) =>
    `One shift in volatility, by a factor of ${round(ratio)} at return ${place}, explains the data as well as ` +
    "GARCH does, and inflates its persistence. Fit the two periods apart."
}

type Tag = keyof typeof sentences

const citesReturn = (tag: string): tag is Tag => Object.hasOwn(sentences, tag)

/** The warning about the return at `index`. People count returns from 1, and so does its message. */
export const aboutReturn = (_tag: Tag, index: number, value: number, date: string | null = null): Warning => ({
  _tag,
  message: sentences[_tag](date === null ? `${index + 1}` : `${index + 1} (${date})`, value),
  index,
  ...(date !== null && { date }),
  value
})

/** A warning of a fit whose sample began at `start` in a series, as it reads for that whole series. */
export const placeWarning = (warning: Warning, times: Times | null, start = 0): Warning => {
  const { _tag, index, value } = warning
  if (!citesReturn(_tag) || index === undefined || value === undefined) return warning
  return aboutReturn(_tag, start + index, value, dateAt(times, start + index))
}
