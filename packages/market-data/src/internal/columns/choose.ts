/** Which series the user means, and one series for each asset of a panel. */
import * as Arr from "effect/Array"
import type { ReadOptions } from "../../ReadOptions.js"
import { wordsOf } from "../cells/words.js"
import { isCrspPrice, isDerived, isGeneric, type Role } from "../headers/roles.js"
import type { Field } from "../layout/Layout.js"
import { type Candidate, candidateName } from "./Candidate.js"

const priceRoles: ReadonlyArray<Role> = ["adjusted", "close", "last", "price", "value"]

/** Whether neither its header nor its values say that a column is an accessory, such as a volume or a code. */
export const mayBeSeries = ({ role, title, fractional }: Field): boolean =>
  fractional && (role === "unknown" || (priceRoles.includes(role) && !isGeneric(title)))

/** Whether a header is reason enough to pass over the other columns. In a panel, PX and "Gold price" are not. */
const standsOut = ({ title, role }: Field, fields: ReadonlyArray<Field>): boolean => {
  const amount = (wanted: Role) => fields.filter((field) => field.role === wanted).length
  const [isWide, mayBeTicker] = [amount("unknown") > 8, /^[A-Z]{1,4}$/.test(title)]
  // LOW, OPEN and MAX are tickers too.
  if (amount("unknown") === 0 || (amount("bar") >= 2 && !(isWide && mayBeTicker))) return true
  // Beside Size and Momentum, Value is a factor.
  if (!isGeneric(title) || (role === "value" && fields.some(mayBeSeries))) return false
  return role === "adjusted" || role === "close" || !(isWide || mayBeTicker)
}

/** The columns with values. An empty price is kept, to be refused, where only a volume or the like would replace it. */
const contenders = (all: ReadonlyArray<Field>): ReadonlyArray<Field> => {
  const filled = all.filter(({ type, title }) => type !== "missing" && !isDerived(title))
  if (filled.length === 0 && all.some(({ title }) => isDerived(title))) return all
  const onlyAccessories = filled.every(({ role }) => role === "ancillary" || role === "bar")
  return onlyAccessories && all.some(({ role }) => priceRoles.includes(role)) ? all : filled
}

/** The column to read by its header: adjusted close, else close, else the like, else the only numeric one. */
export const preferredField = (all: ReadonlyArray<Field>, input: ReadOptions["input"]): Field | undefined => {
  const fields = all.length === 1 ? all : contenders(all)
  if (fields.length === 1) return fields[0]
  // CRSP's PRC is not adjusted for splits or dividends, and its RET is.
  const crspReturn = fields.some(isCrspPrice) ? fields.find(({ title }) => /^(dly|mth)?ret$/i.test(title)) : undefined
  if (crspReturn && input !== "prices" && input !== "levels") return crspReturn
  const ranking: ReadonlyArray<Role> =
    input === "returns" ? ["return", "change", ...priceRoles] : [...priceRoles, "return"]
  const role = ranking.find((wanted) => fields.some((field) => field.role === wanted))
  const holders = fields.filter((field) => field.role === role)
  if (holders.length === 1 && standsOut(holders[0], fields)) return holders[0]
  const rest = fields.filter((field) => field.role !== "ancillary" && field.role !== "symbol")
  return rest.length === 1 ? rest[0] : undefined
}

const folded = (text: string | number): string => wordsOf(String(text)).join("")

/** The candidates that a `column` option names, by the strictest kind of match that finds any. */
export const matching = (candidates: ReadonlyArray<Candidate>, wanted: string | number): ReadonlyArray<Candidate> => {
  const text = String(wanted).trim()
  const key = folded(text)
  const namesOf = (candidate: Candidate) => {
    const { field, group } = candidate
    return group ? [String(candidateName(candidate)), group.symbol, field.name] : [field.name]
  }
  const atPosition = ({ field }: Candidate) => String(field.position) === text
  const byName: ReadonlyArray<(candidate: Candidate) => boolean> = [
    (candidate) => namesOf(candidate).includes(text),
    (candidate) => namesOf(candidate).some((name) => name.toLowerCase() === text.toLowerCase()),
    (candidate) => key !== "" && namesOf(candidate).some((name) => folded(name) === key),
    ({ field }) => key !== "" && field.labels.some((label) => folded(label) === key)
  ]
  const tests =
    typeof wanted === "number" ? [atPosition, ...byName] : [...byName.slice(0, 2), atPosition, ...byName.slice(2)]
  for (const test of text === "" ? [] : tests) {
    const found = candidates.filter(test)
    if (found.length > 0) return found
  }
  return []
}

/** One series for each asset of a panel, in any layout. */
export const tickerOf = ({ field, group }: Candidate): string | undefined => group?.symbol ?? field.ticker

/**
 * Each ticker's price or return, under the ticker. A column without a ticker stands for itself, and so does each of a
 * ticker's columns if none of them stands out.
 */
export const assetsAmong = (candidates: ReadonlyArray<Candidate>, input: ReadOptions["input"]) => {
  const hasTickers = candidates.some(({ field }) => field.ticker !== undefined)
  const byAsset = Arr.groupBy(candidates, (each) =>
    tickerOf(each) ? `ticker ${tickerOf(each)}` : `column ${each.field.position}`
  )
  return Object.values(byAsset).flatMap((own) => {
    const ticker = tickerOf(own[0])
    if (ticker === undefined && hasTickers && own[0].field.role === "ancillary") return []
    const preferred = preferredField(
      own.map(({ field }) => field),
      input
    )
    const chosen = own.find(({ field }) => field === preferred)
    return ticker && chosen
      ? [{ name: ticker, candidate: chosen }]
      : own.map((candidate) => ({ name: candidateName(candidate), candidate }))
  })
}
