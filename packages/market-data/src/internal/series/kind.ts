/** Whether a column holds prices or returns. Prices wander far from zero; returns scatter around it. */
import * as Either from "effect/Either"
import { AmbiguousFormat } from "../../errors.js"
import type { DataWarning, Series } from "../../Series.js"
import { wordsOf } from "../cells/words.js"
import { type Field, nameOf } from "../layout/Layout.js"
import { isPriceRole } from "../layout/roles.js"
import { median } from "../samples.js"
import { quote } from "../wording.js"

export interface Kind {
  readonly kind: Series["kind"]
  readonly warnings: ReadonlyArray<DataWarning>
}

/** Below this many values, how they follow one another says little. */
const fewestValues = 30

const describe = (values: Float64Array) => {
  const centre = median(values)
  let [negatives, positives, distance, travel] = [0, 0, 0, 0]
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0) negatives++
    if (values[i] > 0) positives++
    distance += Math.abs(values[i] - centre)
    if (i > 0) travel += Math.abs(values[i] - values[i - 1])
  }
  // Travel is about 1.4 times the distance for independent values, and 3/√n times for a random walk.
  const judged = values.length >= fewestValues && distance > 0
  return {
    centre,
    negatives,
    positives,
    nearZero: Math.abs(centre) <= (1.5 * distance) / values.length,
    wanders: judged && travel < 0.6 * distance,
    scatters: judged && travel > 1.1 * distance
  }
}

const sure = (kind: Kind["kind"]) => Either.right<Kind>({ kind, warnings: [] })

const doubtful = (kind: Kind["kind"], message: string) =>
  Either.right<Kind>({ kind, warnings: [{ _tag: "DoubtfulKind", message }] })

/** `values` are in order of time. */
export const detectKind = (
  values: Float64Array,
  field: Field,
  inPercent: boolean
): Either.Either<Kind, AmbiguousFormat> => {
  const { centre, negatives, positives, nearZero, wanders, scatters } = describe(values)
  const column = `Column ${quote(nameOf(field))}`
  const ambiguous = (reason: string) =>
    Either.left(
      new AmbiguousFormat({
        reason: `${column} could hold prices or returns: ${reason}`,
        option: "input",
        choices: ["prices", "returns"]
      })
    )
  const aroundOne = scatters && negatives === 0 && Math.abs(centre - 1) < 0.02 && !isPriceRole(field.role)
  const gross = "If they are gross returns such as 1.01, subtract 1 from them"

  if (field.role === "return" || field.role === "change" || inPercent) {
    // "Total return" often heads an index.
    if (wanders && !inPercent && positives === values.length && centre > 20) {
      return doubtful(
        "prices",
        `${column} is labelled like returns, but wanders like an index and was read as one. Otherwise pass --input returns.`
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
    if (!scatters || isPriceRole(field.role)) return sure("prices")
    const advice = aroundOne ? `${gross}; for returns pass` : "If they are returns, pass"
    return doubtful(
      "prices",
      `${column} was read as prices, being all positive, but its values scatter as returns do. ${advice} --input returns.`
    )
  }
  // From here on, "prices" leads to an error that names the first value that is not positive.
  if (wanders) return sure("prices")
  const balanced = Math.min(negatives, positives) >= 0.2 * (negatives + positives)
  if (isPriceRole(field.role) && !(balanced && values.length >= fewestValues)) return sure("prices")
  if (balanced || (nearZero && negatives > 0) || (centre === 0 && scatters)) return sure("returns")
  return negatives > 0.05 * values.length && scatters ? sure("returns") : sure("prices")
}
