/** A column's values, in order of time, to returns: by logarithms, by differences, or as they stand. */
import * as Either from "effect/Either"
import { NonPositivePrice } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { parseLoosely } from "../cells/numberText.js"
import { siblingOf } from "../columns/bars.js"
import { candidateName } from "../columns/Candidate.js"
import { formatDate } from "../dates/calendar.js"
import { isVolume, type Role } from "../layout/roles.js"
import type { ColumnTask } from "./ColumnTask.js"
import { jumpWarnings, logReturns, repair } from "./jumps.js"
import type { Kind } from "./kind.js"
import { adviseOnNonPositive } from "./nonPositive.js"
import type { Observations } from "./Observations.js"

interface Returns {
  readonly returns: Float64Array
  readonly warnings: ReadonlyArray<DataWarning>
}

export const toReturns = (
  { layout: { grid, fields }, candidate, timeline, options }: ColumnTask,
  kind: Kind,
  { rows, values }: Observations,
  where: (index: number) => string
): Either.Either<Returns, NonPositivePrice> => {
  if (kind === "returns") return Either.right({ returns: values.slice(), warnings: [] })
  if (kind === "levels")
    return Either.right({ returns: values.subarray(1).map((level, i) => level - values[i]), warnings: [] })

  const { field } = candidate
  /** The name of the same instrument's column in another role, if this one has the role `own`. */
  const twin = (own: Role, other: Role) => {
    const found =
      field.role === own
        ? siblingOf(
            field,
            fields.filter(({ role, type }) => role === other && type === "number")
          )
        : undefined
    return found && candidateName({ ...candidate, field: found })
  }
  const bad = values.findIndex((price) => price <= 0)
  if (bad >= 0) {
    const timeAt = timeline && ((i: number) => timeline.times[rows[i]])
    return Either.left(
      new NonPositivePrice({
        column: candidateName(candidate),
        date: timeAt ? formatDate(timeAt(bad)) : null,
        unit: grid.unit,
        line: grid.line(rows[bad]),
        value: values[bad],
        remedy: adviseOnNonPositive({ values, timeAt, unadjusted: twin("adjusted", "close") })
      })
    )
  }

  let volumes: { readonly position: number | undefined } | undefined
  const volume = (i: number) => {
    volumes ??= {
      position: siblingOf(
        field,
        fields.filter(({ role, title }) => role === "ancillary" && isVolume(title))
      )?.position
    }
    return volumes.position === undefined ? Number.NaN : parseLoosely(grid.cell(rows[i], volumes.position))
  }
  const series = { prices: values, where, volume }
  const { returns, warnings } = options.repair
    ? repair(series, logReturns(values))
    : { returns: logReturns(values), warnings: [] }
  return Either.right({
    returns,
    warnings: [...warnings, ...jumpWarnings(series, returns, () => twin("close", "adjusted"))]
  })
}
