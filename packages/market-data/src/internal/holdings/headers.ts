/** What the headers of a table of holdings say. */
import { wordSet, wordsOf } from "../cells/words.js"
import { roleOf } from "../headers/roles.js"

/** In order of preference, where a table has several. */
export const measures = ["weight", "shares", "value"] as const
export type Measure = (typeof measures)[number]

const weightWords =
  wordSet(`weight weights weighting weightings weightage wt wgt w allocation alloc share fraction proportion
  gewicht gewichtung anteil poids pondération peso ponderación weging waga vikt вес доля 权重 權重 比重 比率 構成比 ウェイト 비중`)
const percentWords = wordSet("% pct percent percentage prozent")
const shareWords =
  wordSet(`shares quantity qty units position positions lots contracts nominal number count stück stückzahl
  anzahl anteile menge bestand quantité cantidad acciones quantità aantal antal количество 数量 股数 株数 수량`)
const valueWords = wordSet(
  "value amount notional exposure mv wert marktwert kurswert valeur valor valore waarde 市值 評価額"
)
/** With one of these, a value or a number is not what is held: "Book value", "Account number". */
const otherWords =
  wordSet(`cost book purchase initial prior previous gain loss change chg unrealized unrealised realized realised pnl
  dividend income per price nav par face outstanding cusip serial order einstand einstandswert kaufwert`)
/** The words that may stand beside a weight's or a percent sign, as in "% of net assets". "Gain %" has another. */
const wholeWords = wordSet("of in the total portfolio fund net assets nav account acct holding holdings market value")
const tickerWords = wordSet("ticker tickers symbol symbols symbool")
const nameWords =
  wordSet(`asset assets name names stock security instrument holding company fund share aktie titel wertpapier
  titre nom activo nombre titolo`)

const has = (title: string, words: ReadonlySet<string>): boolean => wordsOf(title).some((word) => words.has(word))

export const saysPercent = (title: string): boolean => has(title, percentWords)

/** Whether a header says weight or percent and nothing else, unlike "Benchmark weight". */
export const isPlainWeight = (title: string): boolean =>
  wordsOf(title).every((word) => [weightWords, percentWords, wholeWords].some((words) => words.has(word)))

export const measureOf = (title: string): Measure | undefined => {
  if (isPlainWeight(title) && (has(title, weightWords) || saysPercent(title))) return "weight"
  // "Share price" and "Share count" are no weights.
  if (has(title.replace(/share|anteil/gi, ""), weightWords)) return "weight"
  if (has(title, otherWords) || /(account|acct|lot)\W*(number|no\b)/i.test(title)) return undefined
  // "Position value" is a value.
  return has(title, valueWords) ? "value" : has(title, shareWords) ? "shares" : undefined
}

/** What each header of a table measures. Beside a market value, a bare "Amount" is a number of shares. */
export const measuresIn = (titles: ReadonlyArray<string>): Array<Measure | undefined> => {
  const isBareAmount = (title: string) => /^amount$/i.test(title)
  const hasValue = titles.some((title) => !isBareAmount(title) && measureOf(title) === "value")
  return titles.map((title) => (hasValue && isBareAmount(title) ? "shares" : measureOf(title)))
}

const cashWords = wordSet("cash sweep bargeld barbestand liquidität liquidités efectivo liquidità 现金 現金 현금")
const currency = /^(USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|HKD|SGD|SEK|NOK|DKK)$/

/** Brokers mark the fund in which they keep cash with two stars. CASH and USD are tickers too, so the caller decides. */
export const saysCash = (name: string): boolean =>
  has(name, cashWords) || currency.test(name) || /\*\*$|pending activity|margin balance/i.test(name)

/** A money market fund has a ticker, and is known by its description. */
export const saysMoneyMarket = (cell: string): boolean => /money market/i.test(cell)

/** Whether a header is that of a list of transactions, which some brokers put under the holdings. */
export const saysTransaction = (title: string): boolean => /^(trade|transaction|settlement) date$/i.test(title)

const sideWords = wordSet("side direction long short l s ls buy sell position")

/** Whether a cell under this header makes its line a short one. */
export const saysShort = (title: string, cell: string): boolean =>
  /^short$/i.test(cell) || (/^(s|sell|sold|ss|sh)$/i.test(cell) && has(title, sideWords))

/** How surely a header stands over the assets' names: most for a ticker, and 0 if nothing says so. */
export const nameRank = (title: string): number =>
  has(title, tickerWords) ? 3 : roleOf(title) === "symbol" ? 2 : Number(has(title, nameWords))

const totalWords = wordSet("total totals totale totaal subtotal sum summe gesamt suma somme итого 合计 合計 총계 합계")

export const saysTotal = (name: string): boolean => has(name, totalWords)
