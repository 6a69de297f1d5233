/** A made-up market, and helpers to write it in many forms and to check what is read back. */
import { assert } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { strToU8, zipSync } from "fflate"
import { parseSeries } from "../src/index.js"

const dayLength = 86_400_000
const round = (value) => Math.round(value * 100) / 100
export const pad = (value, width = 2) => String(value).padStart(width, "0")
export const monthNames = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ")

/** Uniform numbers in (0, 1), by Park and Miller's generator. */
export const uniforms = (seed) => {
  let state = seed * 7919 + 1
  return () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
}

export const partsOf = (ms) => {
  const date = new Date(ms)
  const iso = date.toISOString().slice(0, 10)
  const [y, m, d] = iso.split("-")
  return { ms, iso, y, m, d, mon: monthNames[Number(m) - 1], serial: ms / dayLength + 25_569 }
}

/** Daily bars on weekdays. */
export const market = ({ length = 60, level = 1500, seed = 1, first = "2019-11-18" } = {}) => {
  const next = uniforms(seed)
  const bars = []
  let previous = level
  for (let ms = Date.parse(first); bars.length < length; ms += dayLength) {
    if (new Date(ms).getUTCDay() % 6 === 0) continue
    const open = round(previous * (1 + 0.002 * (next() - 0.5)))
    const close = round(open * (1 + 0.04 * (next() - 0.5)))
    const high = round(Math.max(open, close) * (1.001 + 0.01 * next()))
    const low = round(Math.min(open, close) * (0.999 - 0.01 * next()))
    bars.push({ ...partsOf(ms), i: bars.length, open, high, low, close, volume: Math.round(1e6 + 1e6 * next()) })
    previous = close
  }
  return bars
}

export const bars = market()
export const otherBars = market({ level: 80, seed: 2 })

export const logReturns = (prices) => prices.slice(1).map((price, i) => 100 * Math.log(price / prices[i]))
export const returns = logReturns(bars.map((bar) => bar.close))

/** Lines of text, with one for each bar after `head`. */
export const file = (head, line, rows = bars) => `${[head, rows.map(line)].flat().join("\n")}\n`

/** Two decimals, with the given marks. */
export const grouped = (value, group, decimal) =>
  value
    .toFixed(2)
    .replace(".", "|")
    .replace(/\B(?=(\d{3})+\|)/g, group)
    .replace("|", decimal)

export const read = (content, options?) => Effect.runPromise(parseSeries(content, options))
export const refusal = (content, options?) => Effect.runPromise(Effect.flip(parseSeries(content, options)))
export const tags = (series) => series.warnings.map((warning) => warning._tag)

export const assertClose = (actual, expected) => {
  assert.lengthOf(actual, expected.length)
  for (const [i, value] of expected.entries()) assert.closeTo(actual[i], value, 1e-9, `return ${i}`)
}

/** Asserts that a series holds the returns of the bars' closes and their days. */
export const assertCloses = (series, rows = bars) => {
  assert.strictEqual(series.kind, "prices")
  assertClose(series.returns, logReturns(rows.map((bar) => bar.close)))
  const days = [...(series.dates?.milliseconds ?? [])].map((ms) => partsOf(ms).iso)
  assert.deepStrictEqual(
    days,
    rows.slice(1).map((bar) => bar.iso)
  )
}

const letters = (column) =>
  (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))

const sheetCell = (value, address) => {
  if (typeof value === "number") return `<c r="${address}"><v>${value}</v></c>`
  if (typeof value === "object") return `<c r="${address}" s="1"><v>${value.serial}</v></c>`
  return `<c r="${address}" t="inlineStr"><is><t>${value.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`
}

const sheetXml = (rows) => {
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((cell, j) => sheetCell(cell, letters(j) + (i + 1))).join("")}</row>`
  return `<worksheet><sheetData>${rows.map(row).join("")}</sheetData></worksheet>`
}

/** An xlsx file from rows by sheet name. A cell with a `serial` is formatted as a date. */
export const workbook = (sheets) => {
  const names = Object.keys(sheets)
  const kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
  const each = (write) => names.map((name, i) => write(name, i + 1)).join("")
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="${kind}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="s" Type="${kind}/styles" Target="styles.xml"/>${each((_, id) => `<Relationship Id="r${id}" Type="${kind}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheetXml(sheets[name])]))
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])))
}
