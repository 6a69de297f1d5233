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
const valueWords = wordSet("value amount notional exposure mv wert marktwert kurswert valeur valor valore 市值 評価額")
/** The words that may stand beside a weight's or a percent sign, as in "% of net assets". "Gain %" has another. */
const wholeWords = wordSet("of in the total portfolio fund net assets nav account acct holding holdings market value")
const tickerWords = wordSet("ticker tickers symbol symbols")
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
  if (has(title, shareWords)) return "shares"
  return has(title, valueWords) ? "value" : undefined
}

/** How surely a header stands over the assets' names: most for a ticker, and 0 if nothing says so. */
export const nameRank = (title: string): number =>
  has(title, tickerWords) ? 3 : roleOf(title) === "symbol" ? 2 : Number(has(title, nameWords))

const totalWords = wordSet("total totals totale totaal subtotal sum summe gesamt suma somme итого 合计 合計 총계 합계")

export const saysTotal = (name: string): boolean => has(name, totalWords)
