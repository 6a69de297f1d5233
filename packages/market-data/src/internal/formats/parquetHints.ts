/** What Arrow and pandas record beside a Parquet table, since its own schema has no place for it. */

import { DAY, HOUR, MINUTE } from "@effect-garch/time/Times"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type { FileMetaData } from "hyparquet"
import { monthOf } from "../cells/words.js"

/** What is known of one column. */
export interface Hint {
  /** The time zone of its timestamps. */
  readonly zone?: string | undefined
  /** The frequency of the pandas periods that its integers count, such as `D` or `Q-DEC`. */
  readonly frequency?: string | undefined
  readonly isDuration?: boolean
}

/** A table of FlatBuffers, whose fields are found by their slots. An absent field is undefined or empty. */
class FlatTable {
  constructor(
    private readonly view: DataView,
    private readonly start: number
  ) {}

  private place(slot: number): number | undefined {
    const slots = this.start - this.view.getInt32(this.start, true)
    const offset = 4 + 2 * slot < this.view.getUint16(slots, true) && this.view.getUint16(slots + 4 + 2 * slot, true)
    return offset ? this.start + offset : undefined
  }

  private follow(at: number | undefined): number | undefined {
    return at && at + this.view.getUint32(at, true)
  }

  byte(slot: number): number | undefined {
    const at = this.place(slot)
    return at && this.view.getUint8(at)
  }

  text(slot: number): string | undefined {
    const at = this.follow(this.place(slot))
    if (at === undefined) return undefined
    return new TextDecoder().decode(new Uint8Array(this.view.buffer, at + 4, this.view.getUint32(at, true)))
  }

  table(slot: number): FlatTable | undefined {
    const at = this.follow(this.place(slot))
    return at === undefined ? undefined : new FlatTable(this.view, at)
  }

  tables(slot: number): Array<FlatTable> {
    const at = this.follow(this.place(slot))
    const tables: Array<FlatTable> = []
    for (let i = 1; at !== undefined && i <= this.view.getUint32(at, true); i++) {
      tables.push(new FlatTable(this.view, this.follow(at + 4 * i) ?? 0))
    }
    return tables
  }
}

/** The slots and type codes that are used, from Arrow's Message.fbs and Schema.fbs. */
const slots = { header: 2, fields: 1, name: 0, typeCode: 2, type: 3, metadata: 6, timezone: 1, key: 0, value: 1 }
const typeCodes = { timestamp: 10, duration: 18 }

const arrowHints = (base64: string): Array<[string, Hint]> => {
  const view = new DataView(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer)
  // The message follows its length and, since Arrow 0.15, a marker of −1.
  const root = view.getInt32(0, true) === -1 ? 8 : 4
  const schema = new FlatTable(view, root + view.getUint32(root, true)).table(slots.header)
  return (schema?.tables(slots.fields) ?? []).map((field) => {
    const type = field.byte(slots.typeCode)
    const metadata = new Map(field.tables(slots.metadata).map((pair) => [pair.text(slots.key), pair.text(slots.value)]))
    const isPeriod = metadata.get("ARROW:extension:name") === "pandas.period"
    const hint = {
      zone: type === typeCodes.timestamp ? field.table(slots.type)?.text(slots.timezone) : undefined,
      frequency: isPeriod ? /"freq": ?"(.*?)"/.exec(metadata.get("ARROW:extension:metadata") ?? "")?.[1] : undefined,
      isDuration: type === typeCodes.duration
    }
    return [field.text(slots.name) ?? "", hint]
  })
}

const PandasColumn = Schema.Struct({
  name: Schema.optional(Schema.Unknown),
  field_name: Schema.optional(Schema.NullOr(Schema.String)),
  numpy_type: Schema.optional(Schema.String),
  metadata: Schema.optional(Schema.NullOr(Schema.Struct({ timezone: Schema.optional(Schema.NullOr(Schema.String)) })))
})
const decodePandas = Schema.decodeSync(Schema.parseJson(Schema.Struct({ columns: Schema.Array(PandasColumn) })))

const pandasHints = (json: string): Array<[string, Hint]> =>
  decodePandas(json).columns.map(({ name, field_name, numpy_type: type = "", metadata }) => [
    field_name ?? String(name),
    {
      zone: metadata?.timezone ?? /^datetime64\[\w+, (.*)\]$/.exec(type)?.[1],
      frequency: /^period\[(.*)\]$/.exec(type)?.[1],
      isDuration: type.startsWith("timedelta")
    }
  ])

/** The hints on a column, by its name. Metadata that cannot be read gives none. */
export const hintsOf = ({ key_value_metadata: entries = [] }: FileMetaData): ((column: string) => Hint) => {
  const read = (wanted: string, parse: typeof arrowHints) => {
    const value = entries.find(({ key }) => key === wanted)?.value
    return new Map(value === undefined ? [] : Option.getOrElse(Option.liftThrowable(parse)(value), () => []))
  }
  const [arrow, pandas] = [read("ARROW:schema", arrowHints), read("pandas", pandasHints)]
  return (column) => {
    const [first, second] = [arrow.get(column), pandas.get(column)]
    return {
      zone: first?.zone || second?.zone,
      frequency: first?.frequency ?? second?.frequency,
      isDuration: first?.isDuration || second?.isDuration || false
    }
  }
}

/** In milliseconds, under the names of pandas 1 and of pandas 2. */
const periodLengths = new Map(
  Object.entries({ D: DAY, "h H": HOUR, "min T": MINUTE, "s S": 1000, "ms L": 1, "us U": 1e-3, "ns N": 1e-6 }).flatMap(
    ([names, length]) => names.split(" ").map((name) => [name, length] as const)
  )
)
const weekdays = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"]

/** The start of a pandas period from its ordinal, which counts from 1970. A multiple, as in `5min`, leaves the count alone. */
export const periodStart = (frequency: string): ((ordinal: number) => number) => {
  const [unit, end] = frequency.replace(/^\d+/, "").split("-")
  const months = /^[AY]E?$/.test(unit) ? 12 : /^QE?$/.test(unit) ? 3 : /^ME?$/.test(unit) ? 1 : undefined
  // A fiscal year is named after the year in which it ends.
  if (months) return (ordinal) => Date.UTC(1970, months * ordinal + (monthOf(end?.toLowerCase() ?? "") ?? 12) - 12)
  // 1 January 1970 was a Thursday, in week 1 and on business day 0.
  if (unit === "W") return (ordinal) => (7 * ordinal + weekdays.indexOf(end ?? "SUN") - 10) * DAY
  if (unit === "B") return (ordinal) => (ordinal + 2 * Math.floor((ordinal + 3) / 5)) * DAY
  return (ordinal) => Math.round(ordinal * (periodLengths.get(unit) ?? Number.NaN))
}
