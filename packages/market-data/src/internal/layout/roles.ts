/** What a header says about its column, in the main European languages. */
import { wordSet, wordsOf } from "../cells/words.js"

const barWords = {
  open: "open opening eröffnung eröffnungskurs erster ouverture ouv apertura abertura otwarcie",
  high: "high max hoch höchst höchstkurs tageshoch haut máximo máxima massimo hoog najwyższy",
  low: "low min tief tiefst tiefstkurs tagestief bas mínimo mínima laag najniższy"
}

/** In order of precedence: "Close time" is a date, "Prev close" is ancillary and "Adj open" is part of a bar. */
const vocabulary = [
  [
    "date",
    `date dates datetime time timestamp ts datum datums fecha data dato dag tarih päivämäärä pvm zeit zeitstempel uhrzeit
     heure hora ora tijd czas tid period periode periodo zeitraum day tag jour día giorno month monat mois mes mese maand
     year jahr année año anno ano jaar week quarter hour minute epoch unix dt caldt datadate tradedate yyyymmdd yyyymm dtyyyymmdd
     дата время 日期 日付 날짜`
  ],
  [
    "ancillary",
    `volume volumes vol volumen volumi wolumen volym umsatz stück stücke turnover tickvol quantity qty trades shares count
     openint dividend dividends dividende split splits gains factor coefficient spread caps marketcap prev
     pre previous vortag volatility variance sigma residual innovation decimals mult flag flags status объем`
  ],
  ["bar", `${Object.values(barWords).join(" ")} vwap`],
  [
    "return",
    `return returns ret rets logret logreturn logreturns rendite renditen rendement rendements rendimiento rendimientos
     rendimento rendimenti retorno retornos rentabilidad rentabilité zwrot zwrotu avkastning`
  ],
  ["change", "change chg pct % var variation variación variação variazione veränderung änderung verandering zmiana"],
  [
    "adjusted",
    "adj adjusted adjclose adjustedclose ajusté ajustée ajustado bereinigt bereinigter angepasst rettificato rettificata aggiustata aangepast"
  ],
  [
    "close",
    `close closing closeprice settle settlement schluss schlusskurs schlusspreis clôture fermeture cierre chiusura fechamento
     fecho slot slotkoers zamknięcie zamknięcia stängning stängningskurs slutkurs sluttkurs lukkekurs закрытие 收盘 收盘价 終値`
  ],
  ["last", "last dernier último última zuletzt letzter laatste ostatnio senaste siste sidste"],
  [
    "price",
    "price prices px prc nav prix cours preis kurs precio cotización prezzo quotazione preço cotação prijs koers cena pris цена"
  ],
  ["value", "value values valeur wert valor valore waarde"],
  ["symbol", "ticker symbol symbole símbolo permno gvkey isin cusip ric tic secid code id"],
  ["counter", "unnamed index row rownames obs no nr"]
] as const

export type Role = (typeof vocabulary)[number][0] | "unknown"

const entries = vocabulary.map(([role, words]) => ({ role, words: wordSet(words) }))
const qualifiers = wordSet("log simple daily de di du official usd eur")
const periods = wordSet("minute hour day month year week quarter period time data")
const levels = wordSet("index indice cumulative cum level")

const has = (words: ReadonlyArray<string>, set: ReadonlySet<string>) => words.some((word) => set.has(word))

export const roleOf = (title: string): Role => {
  const all = wordsOf(title)
  // In "1 day return" or "10 year yield" the period only qualifies something else.
  const qualified = all.length > 1 && !all.every((word) => entries[0].words.has(word)) && !all.includes("time")
  const words = qualified ? all.filter((word) => !periods.has(word)) : all
  const role = entries.find((entry) => has(words, entry.words))?.role ?? "unknown"
  if (role === "return" && has(words, levels)) return "price"
  // "SPX Index" is a series.
  return (role === "counter" || role === "symbol") && !isGeneric(title) ? "unknown" : role
}

/** Whether a header is made only of known words, as "Adj Close" is and "Gold price" is not. */
export const isGeneric = (title: string): boolean =>
  wordsOf(title).every(
    (word) => /^\d+$/.test(word) || qualifiers.has(word) || entries.some((entry) => entry.words.has(word))
  )

export const isPriceRole = (role: Role): boolean => ["adjusted", "close", "last", "price", "bar"].includes(role)

const barParts = (["open", "high", "low"] as const).map((part) => ({ part, words: wordSet(barWords[part]) }))

/** Which price of a bar, other than the close, a header names. */
export const barPartOf = (title: string): keyof typeof barWords | undefined =>
  roleOf(title) === "bar" ? barParts.find(({ words }) => has(wordsOf(title), words))?.part : undefined

/** The words of a header that may name an instrument: `aapl` in "AAPL.Adj.Close", and none in "4. close". */
export const ownWords = (title: string): Array<string> =>
  wordsOf(title).filter((word) => /^\d{3,}$/.test(word) || !isGeneric(word))
