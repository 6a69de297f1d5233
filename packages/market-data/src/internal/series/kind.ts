/** Whether a column holds prices or returns. Prices wander far from zero; returns scatter around it. */
import { mention } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import { AmbiguousFormat } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { isPriceRole } from "../headers/roles.js"
import { type Field, nameOf } from "../layout/Layout.js"
import { median } from "../samples.js"
import { quote } from "../wording.js"

export type Kind = "prices" | "returns" | "levels"

export interface Verdict {
  readonly kind: Kind
  readonly warnings: ReadonlyArray<DataWarning>
}

const levelWords = wordSet("yield yields spread spreads")

/** Below this many values, how they follow one another says little. */
const fewestValues = 30

/** How far values go from one to the next, over how far they lie from their centre: 1.4 if independent, 3/√n for a random walk. */
const courseOf = (values: Float64Array) => {
  const centre = median(values)
  let distance = 0
  let travel = 0
  for (let i = 0; i < values.length; i++) {
    distance += Math.abs(values[i] - centre)
    if (i > 0) travel += Math.abs(values[i] - values[i - 1])
  }
  const judged = values.length >= fewestValues && distance > 0
  return {
    centre,
    distance,
    travel,
    wanders: judged && travel < 0.6 * distance,
    scatters: judged && travel > 1.1 * distance
  }
}

export const describe = (values: Float64Array) => {
  const { centre, distance, travel, wanders, scatters } = courseOf(values)
  let negatives = 0
  let positives = 0
  let travelOfSizes = 0
  for (let i = 0; i < values.length; i++) {
    negatives += +(values[i] < 0)
    positives += +(values[i] > 0)
    if (i > 0) travelOfSizes += Math.abs(Math.abs(values[i]) - Math.abs(values[i - 1]))
  }
  const nearZero = Math.abs(centre) <= (1.5 * distance) / values.length
  const balanced = Math.min(negatives, positives) >= 0.2 * (negatives + positives)
  // Prices of which some carry a minus sign as a mark: without the signs, nearly all their travel is gone.
  const isSigned = travelOfSizes < 0.2 * travel && courseOf(values.map(Math.abs)).wanders
  const isReturnLike = scatters && balanced && nearZero && !isSigned
  return { centre, negatives, positives, nearZero, balanced, wanders, scatters, isSigned, isReturnLike }
}

const sure = (kind: Kind) => Either.right<Verdict>({ kind, warnings: [] })

const doubtful = (kind: Kind, message: string) =>
  Either.right<Verdict>({ kind, warnings: [{ _tag: "DoubtfulKind", message }] })

/** `values` are in order of time. */
export const detectKind = (
  values: Float64Array,
  field: Field,
  inPercent: boolean
): Either.Either<Verdict, AmbiguousFormat> => {
  const { centre, negatives, positives, nearZero, balanced, wanders, scatters, isSigned, isReturnLike } =
    describe(values)
  const column = `Column ${quote(nameOf(field))}`
  const ambiguous = (reason: string) =>
    Either.left(
      new AmbiguousFormat({
        reason: `${column} can be read in several ways: ${reason}`,
        option: "input",
        choices: [
          ...(positives === values.length ? ["prices"] : []),
          ...(positives === values.length && field.role === "return" ? ["returns"] : []),
          "levels"
        ]
      })
    )
  const aroundOne = scatters && negatives === 0 && Math.abs(centre - 1) < 0.02 && !isPriceRole(field.role)
  const gross = "If they are gross returns such as 1.01, subtract 1 from them"

  if (field.role === "return" || field.role === "change" || inPercent) {
    // "Total return" often heads an index.
    if (wanders && !inPercent && positives === values.length && centre > 20) {
      return doubtful(
        "prices",
        `${column} is labelled like returns, but wanders like an index and was read as one. Otherwise pass ${mention("input", "returns")}.`
      )
    }
    if (wanders) return ambiguous("it is labelled like returns, but wanders like a level")
    return aroundOne ? doubtful("returns", `${column} scatters around 1. ${gross}.`) : sure("returns")
  }
  if (positives === values.length) {
    if (!scatters && wordsOf(field.title).some((word) => word === "log" || word === "ln")) {
      return doubtful(
        "prices",
        `${column} was read as prices, but is labelled like their logarithms. If it is, give the prices themselves.`
      )
    }
    if (!scatters && wordsOf(field.title).some((word) => levelWords.has(word))) {
      return doubtful(
        "prices",
        `${column} was read as prices. A yield or a spread is usually modelled by its differences: pass ${mention("input", "levels")}.`
      )
    }
    if (!scatters || isPriceRole(field.role)) return sure("prices")
    const advice = aroundOne ? `${gross}; for returns pass` : "If they are returns, pass"
    return doubtful(
      "prices",
      `${column} was read as prices, being all positive, but its values scatter as returns do. ${advice} ${mention("input", "returns")}.`
    )
  }
  // From here on, "prices" leads to an error that names the first value that is not positive.
  if (wanders || isSigned) return sure("prices")
  if (isPriceRole(field.role)) {
    // A data frame keeps the header of the prices when it takes their changes. Nothing less plain outranks that header.
    const message = `${column} is labelled like prices, but scatters around zero and was read as returns. Check that it holds them.`
    return isReturnLike ? doubtful("returns", message) : sure("prices")
  }
  if (balanced || (nearZero && negatives > 0) || (centre === 0 && scatters)) return sure("returns")
  return negatives > 0.05 * values.length && scatters ? sure("returns") : sure("prices")
}

/** The kind that the user gave, with a warning if the values plainly say otherwise. */
export const givenKind = (kind: Kind, values: Float64Array, field: Field): Either.Either<Verdict> => {
  if (kind === "prices") return sure(kind)
  const { wanders, isReturnLike } = describe(values)
  const column = `Column ${quote(nameOf(field))}`
  if (kind === "returns" && wanders) {
    return doubtful(
      kind,
      `${column} was read as returns, but wanders like a level. For its differences, pass ${mention("input", "levels")}.`
    )
  }
  return kind === "levels" && isReturnLike
    ? doubtful(
        kind,
        `${column} was differenced, but already scatters around zero. If it holds changes, pass ${mention("input", "returns")}.`
      )
    : sure(kind)
}
