import { assert, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import { parseSeries } from "../src/index.js"
import { assertClose, file, logReturns, market, read } from "./market.js"

/** Each way forward that a message offers, as options. Options that stand side by side belong together. */
const offersIn = (message) =>
  [...message.matchAll(/(?:`\w+: [^`]*` ?)+/g)].map(([offer]) =>
    Object.fromEntries([...offer.matchAll(/`(\w+): ([^`]*)`/g)].map(([, key, value]) => [key, JSON.parse(value)]))
  )

const closes = (rows) => logReturns(rows.map(({ close }) => close))
const inPeriod =
  ({ from = "0", to = "9" }) =>
  (bar) =>
    bar.iso >= from && bar.iso <= to
const withCell = (cell) => (bars, at) => ({
  header: "Date,Close",
  lines: bars.map((b) => `${b.iso},${b.i === at ? cell : b.close}`),
  right: (options) => closes(bars.toSpliced(at, 1).filter(inPeriod(options)))
})
const level = (header) => (bars, at) => {
  const levels = bars.map(({ close }) => Math.round(close - bars[at].close) / 100)
  return {
    header,
    lines: bars.map((b) => `${b.iso},${levels[b.i]}`),
    right: () => levels.slice(1).map((value, i) => value - levels[i])
  }
}

/** Faults that stop the reading. Each gives a file's lines, oldest first, and the right returns under any options. */
const faults = {
  zero: withCell(0),
  negative: withCell(-37.63),
  yield: level("Date,Yield"),
  spread: level("Date,Price"),
  cumulative: level("Date,Return"),
  word: (bars, at) => ({
    header: "Date,Close",
    lines: bars.map((b) => `${b.iso},${b.i % 9 === at % 9 ? "no trade" : b.close}`),
    right: () => closes(bars.filter(({ i }) => i % 9 !== at % 9))
  }),
  adjusted: (bars, at) => ({
    header: "Date,Close,Adj Close",
    lines: bars.map((b) => `${b.iso},${b.close},${(b.close - bars[at].close).toFixed(2)}`),
    right: () => closes(bars)
  }),
  repeat: (bars, at) => ({
    header: "Date,Close",
    lines: bars.map((b) => `${b.iso},${b.close}`).toSpliced(at + 1, 0, `${bars[at].iso},1234.5`),
    right: ({ duplicates }, reversed) =>
      closes((duplicates === "last") === reversed ? bars : bars.with(at, { close: 1234.5 }))
  }),
  unreadDates: (bars) => ({
    header: "Date,Close",
    lines: bars.map((b) => `session ${b.i},${b.close}`),
    right: () => closes(bars)
  })
}

it.each(Object.keys(faults))("every option that the error offers gives the right returns: %s", async (name) => {
  let offers = 0
  const inputs = [FastCheck.integer({ min: 1, max: 1e4 }), FastCheck.integer({ min: 0, max: 399 }), FastCheck.boolean()]
  const property = FastCheck.asyncProperty(...inputs, async (seed, at, reversed) => {
    const { header, lines, right } = faults[name](market({ length: 400, seed }), at)
    const text = file(header, (line) => line, reversed ? lines.toReversed() : lines)
    const { message } = await Effect.runPromise(Effect.flip(parseSeries(text)))
    for (const options of offersIn(message)) {
      offers++
      assertClose((await read(text, options)).returns, right(options, reversed))
    }
  })
  await FastCheck.assert(property, { seed: 1, numRuns: 20 })
  assert.isAbove(offers, 0)
})
