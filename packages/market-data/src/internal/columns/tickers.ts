/** Wide files with several columns for each ticker: under two header rows, or with headers such as Close_AAA. */
import { wordsOf } from "../cells/words.js"
import { isGeneric, isPriceRole, type Role, roleOf } from "../headers/roles.js"
import type { Field, Layout } from "../layout/Layout.js"
import { best, range, share } from "../samples.js"

/** A column of values, with its ticker if the headers name several. */
export type TickerField = Field & { readonly ticker?: string }

/** A header in two parts: whose column it is, and what it holds. */
interface Parts {
  readonly ticker: string
  readonly title: string
}

type Reading = ReadonlyArray<Parts | undefined>

const otherRoles: ReadonlyArray<Role> = ["unknown", "date", "symbol", "counter"]
const otherTitles = /^(stock.splits|capital.gains|px.(last|open|high|low|volume))$/i

/** Whether text says only what a column holds. Digits and currencies belong to the ticker, as in 0005.HK and BTC-USD. */
const isTitle = (text: string): boolean =>
  otherTitles.test(text) ||
  (isGeneric(text) && !otherRoles.includes(roleOf(text)) && !wordsOf(text).some((word) => /^(\d+|usd|eur)$/.test(word)))

/** Without the brackets and quotes of a tuple from pandas, such as ('Close', 'AAA'). */
const bare = (text: string): string => text.replace(/^[\s('"[]+|[\s)'"\]]+$/g, "")

const longestHeader = 100

/** Every way to cut a header in two at a separator, from left to right. */
const cutsOf = (header: string): Array<readonly [string, string]> =>
  Array.from(header.slice(0, longestHeader).matchAll(/[\s_.,:|/(-]+/g), ({ 0: separator, index }) => {
    return [bare(header.slice(0, index)), bare(header.slice(index + separator.length))] as const
  }).filter(([left, right]) => left !== "" && right !== "")

const titleFirst = ({ name }: Field): Parts | undefined => {
  const cut = cutsOf(name).findLast(([left]) => isTitle(left))
  return cut && { title: cut[0], ticker: cut[1] }
}

const titleLast = ({ name }: Field): Parts | undefined => {
  const cut = cutsOf(name).find(([, right]) => isTitle(right))
  return cut && { ticker: cut[0], title: cut[1] }
}

/** The parts under two header rows, in either order: one row of titles, and the row that best tells the columns apart. */
const byRows = (fields: ReadonlyArray<Field>): Reading => {
  const depth = fields.reduce((least, { labels }) => Math.min(least, labels.length), fields[0]?.labels.length ?? 0)
  const rows = range(0, depth).map((row) => fields.map(({ labels }) => labels[row]))
  const titles = best(rows, (cells) => share(cells, isTitle))
  const tickers = best(
    rows.filter((cells) => cells !== titles),
    (cells) => new Set(cells.map((cell, i) => `${cell}\n${titles?.[i]}`)).size
  )
  const isSplit = titles && tickers && share(titles, isTitle) >= 0.5
  return isSplit ? fields.map((_, i) => ({ ticker: tickers[i], title: titles[i] })) : []
}

/** A column such as AAA_rv belongs to a ticker that other columns have named. */
const completed = (fields: ReadonlyArray<Field>, reading: Reading): Reading => {
  const known = new Set(reading.map((parts) => parts?.ticker))
  const byTicker = ({ name }: Field): Parts | undefined =>
    cutsOf(name)
      .flatMap(([left, right]) => [
        { ticker: left, title: right },
        { ticker: right, title: left }
      ])
      .find(({ ticker }) => known.has(ticker))
  return fields.map((field, i) => reading[i] ?? byTicker(field))
}

const holdsSeries = (role: Role): boolean => role === "return" || (isPriceRole(role) && role !== "bar")

/** The tickers that have a price or a return. In "Adj Close, Prev Close" there are none. */
const tickersIn = (reading: Reading): Set<string> => {
  const tickers = reading.flatMap((parts) => (parts && holdsSeries(roleOf(parts.title)) ? parts.ticker : []))
  return new Set(tickers.every(isTitle) ? [] : tickers)
}

/**
 * The columns of values, each with its ticker and with only what it holds as its title. They are unchanged unless the
 * headers name several tickers. "Gold price, Silver price" is a plain panel, whose headers are the names.
 */
export const withTickers = (fields: ReadonlyArray<Field>): ReadonlyArray<TickerField> => {
  const readings = [byRows(fields), fields.map(titleFirst), fields.map(titleLast)]
  const reading = readings.find((each) => each.length > 0 && each.every(Boolean) && tickersIn(each).size > 1)
  const found = reading ?? best(readings, (each) => tickersIn(each).size) ?? []
  const parts = completed(fields, found)
  const { size } = tickersIn(found)
  const hasOwnPrice = fields.some(({ name }) => isTitle(name) && holdsSeries(roleOf(name)))
  const isPlain = size === parts.filter(Boolean).length && fields.every(({ name }) => / (price|return)s?$/i.test(name))
  if (size < 2 || hasOwnPrice || isPlain) return fields
  return fields.map((field, i) => {
    const own = parts[i]
    return own ? { ...field, ...own, role: roleOf(own.title), labels: [...field.labels, own.title, own.ticker] } : field
  })
}

/** The ticker that a file of one instrument gives: in a column of symbols, under its titles, or in each of them. */
export const soleTicker = ({ grid, start, end, fields: all }: Layout, fields: ReadonlyArray<Field>) => {
  const inRows = all
    .filter(({ role, type }) => role === "symbol" && type !== "missing")
    .map(({ position }) => [start, end - 1].map((row) => String(grid.cell(row, position))))
  const inHeaders = [byRows(fields), fields.map(titleFirst), fields.map(titleLast)].map((reading) =>
    reading.map((parts) => parts?.ticker)
  )
  const isOne = (tickers: ReadonlyArray<string | undefined>) => tickers.length > 1 && new Set(tickers).size === 1
  return [...inRows, ...inHeaders].find((tickers) => isOne(tickers) && tickers[0])?.[0]
}
