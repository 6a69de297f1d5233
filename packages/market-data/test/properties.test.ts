import { assert, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as FastCheck from "effect/FastCheck"
import { parseSeries } from "../src/index.js"
import { assertClose, assertCloses, grouped, logReturns, market, workbook } from "./market.js"

const { array, boolean, constantFrom, integer, nat, record, tuple } = FastCheck

const dateForms = {
  iso: (b) => b.iso,
  timed: (b) => `${b.iso}T16:00:00-05:00`,
  dayFirst: (b) => `${b.d}/${b.m}/${b.y}`,
  dotted: (b) => `${b.d}.${b.m}.${b.y.slice(2)}`,
  monthFirst: (b) => `${Number(b.m)}/${Number(b.d)}/${b.y} 4:00 PM`,
  named: (b) => `${b.mon} ${b.d}, ${b.y}`,
  packed: (b) => `${b.y}${b.m}${b.d}`,
  seconds: (b) => String(b.ms / 1000),
  milliseconds: (b) => String(b.ms),
  serial: (b) => String(b.serial)
}

const encodings = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16BigEndian: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  windows1252: (text) => Buffer.from(text.replaceAll("€", "\x80").replaceAll("−", "-"), "latin1")
}

const form = record({
  seed: integer({ min: 1, max: 10_000 }),
  length: integer({ min: 40, max: 120 }),
  level: constantFrom(30, 990, 25_000, 3_000_000),
  first: constantFrom("1999-11-15", "2011-02-01", "2023-12-28"),
  kind: constantFrom("prices", "prices", "returns"),
  container: constantFrom("text", "text", "text", "text", "xlsx", "json", "jsonLines"),
  encoding: constantFrom(...Object.keys(encodings)),
  lineEnd: constantFrom("\n", "\r\n", "\r"),
  delimiter: constantFrom(",", ";", "\t", "|"),
  quoteAll: boolean(),
  padding: constantFrom("", " ", "   "),
  names: constantFrom(
    null,
    ["Date", "Close"],
    ["DATUM", "SCHLUSS"],
    ["date", "clôture"],
    ["Fecha", "Último"],
    ["when", "X"]
  ),
  preamble: constantFrom(
    [],
    [["Daily data, as of 2024"], []],
    [["Source", "made up"], ["Exported", "2024-05-01 10:00"], []]
  ),
  unitsRow: boolean(),
  footer: constantFrom([], [[], ["© 2024 Nobody"]]),
  date: constantFrom(...Object.keys(dateForms)),
  marks: constantFrom(["", "."], [",", "."], ["'", "."], ["", ","], [".", ","], ["\u00a0", ","]),
  currency: constantFrom(["", ""], ["$", ""], ["", " €"]),
  volume: boolean(),
  newestFirst: boolean(),
  gaps: array(tuple(nat(119), constantFrom("", "null", "NA", "N/A", "#N/A", ".")), { maxLength: 5 }),
  emptyRows: array(nat(119), { maxLength: 2 })
})

const asText = (rows, { delimiter, quoteAll, padding, lineEnd }) => {
  const write = (cell) => (quoteAll || cell.includes(delimiter) ? `"${cell}"` : padding + cell)
  return rows.map((cells) => cells.map(write).join(delimiter)).join(lineEnd)
}

/** A file in the given form, and the bars that it holds values for. */
const write = (choice) => {
  const { kind, container, currency, marks, volume } = choice
  const gaps = new Map(choice.gaps)
  const walk = market({ ...choice, length: choice.length + 1 })
  const changes = logReturns(walk.map((bar) => bar.close))
  const bars = walk
    .slice(1)
    .map((bar, i) => ({ ...bar, value: kind === "prices" ? bar.close : Number(changes[i].toFixed(2)) }))
  const number = (value) =>
    kind === "prices" ? currency.join(grouped(value, ...marks)) : `${grouped(value, ...marks).replace("-", "−")}%`
  const data = bars.map((bar) => [
    dateForms[choice.date](bar),
    gaps.get(bar.i) ?? number(bar.value),
    ...(volume && choice.names ? [String(bar.volume)] : [])
  ])
  if (choice.newestFirst) data.reverse()
  const names = choice.names && [...choice.names, ...(volume ? ["Volume"] : [])]
  const kept = bars.filter((bar) => !gaps.has(bar.i))

  if (container.startsWith("json")) {
    const items = data.map((cells) =>
      JSON.stringify(names ? Object.fromEntries(names.map((name, i) => [name, cells[i]])) : cells)
    )
    const text = container === "json" ? `[${items.join(`,${choice.lineEnd}`)}]` : items.join(choice.lineEnd)
    return { content: encodings[choice.encoding](text), kept }
  }
  const header = names ? [names, ...(choice.unitsRow ? [names.map((_, i) => (i === 0 ? "" : "units"))] : [])] : []
  const body = data.flatMap((cells, i) => (choice.emptyRows.includes(i) ? [[], cells] : [cells]))
  const rows = [...choice.preamble, ...header, ...body, ...choice.footer]
  return {
    content: container === "xlsx" ? workbook({ Data: rows }) : encodings[choice.encoding](asText(rows, choice)),
    kept
  }
}

const runs = { fastCheck: { numRuns: Number(process.env.PROPERTY_RUNS ?? 200) } }

it.effect.prop(
  "a series written in any combination of forms is read back",
  [form],
  ([choice]) =>
    Effect.gen(function* () {
      const { content, kept } = write(choice)
      const series = yield* parseSeries(content)
      if (choice.kind === "prices") assertCloses(series, kept)
      else
        assertClose(
          series.returns,
          kept.map((bar) => bar.value)
        )
      assert.strictEqual(series.lastDate, kept.at(-1).iso)
      assert.deepStrictEqual(series.skipped, { missing: choice.length - kept.length, duplicates: 0, unreadable: [] })
    }),
  runs
)

const damages = {
  cut: (bytes, at) => bytes.slice(0, at),
  behead: (bytes, at) => bytes.slice(at),
  remove: (bytes, at, size) => bytes.toSpliced(at, size),
  repeat: (bytes, at, size) => bytes.toSpliced(at, 0, ...bytes.slice(at, at + size)),
  overwrite: (bytes, at, size) => bytes.toSpliced(at, 1, size),
  insert: (bytes, at, size) =>
    bytes.toSpliced(at, 0, ...Buffer.from(['"', ",", "\n", "-", "e99", "\0", "{", "]", ":", "9999"][size % 10]))
}

it.effect.prop(
  "a damaged file gives a finite series or a typed error",
  [form, array(tuple(constantFrom(...Object.keys(damages)), nat(), nat(255)), { minLength: 1, maxLength: 8 })],
  ([choice, blows]) =>
    Effect.gen(function* () {
      const bytes = blows.reduce(
        (current, [name, at, size]) => damages[name](current, at % (current.length + 1), size),
        [...write(choice).content]
      )
      const outcome = yield* Effect.either(parseSeries(Uint8Array.from(bytes)))
      if (Either.isLeft(outcome)) return assert.match(outcome.left.message, /^\P{Cc}{20,}\.$/u)
      const { returns, dates } = outcome.right
      assert.isTrue(returns.length > 0 && returns.every(Number.isFinite))
      assert.isTrue(
        dates === null || (dates.milliseconds.length === returns.length && dates.milliseconds.every(Number.isFinite))
      )
    }),
  runs
)
