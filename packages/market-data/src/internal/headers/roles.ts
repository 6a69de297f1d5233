/** What a header says about its column. */
import { wordsOf as spacedWordsOf, wordSet } from "../cells/words.js"
import { barWords, qualifierWords, roleWords } from "./vocabulary.js"

export type Role = (typeof roleWords)[number][0] | "unknown"

const entries = roleWords.map(([role, words]) => ({ role, words: wordSet(words) }))
const qualifiers = wordSet(qualifierWords)
const periods = wordSet("minute hour day month year week quarter period time data")
const levels = wordSet("index indice cumulative cum level")

const unspaced = /[\u3040-\ud7af]/
const unspacedWords = [...entries.flatMap(({ words }) => [...words]), ...qualifiers].filter((word) =>
  unspaced.test(word)
)
const unspacedWord = new RegExp(`(${unspacedWords.sort((a, b) => b.length - a.length).join("|")})`)

/** East Asian headers have no spaces, so they are also cut around the longest words that we know. */
const wordsOf = (title: string): Array<string> =>
  unspaced.test(title)
    ? spacedWordsOf(title).flatMap((word) => word.split(unspacedWord).filter(Boolean))
    : spacedWordsOf(title)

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

/** How many words of a text are header words that we know, written with letters beyond ASCII. */
export const knownWordsIn = (text: string): number =>
  text
    .split(/[^\p{L}\p{M}]+/u)
    .filter((run) => /[^ -~]/.test(run))
    .flatMap((run) => wordsOf(run).filter((word, _, all) => all.length === 1 || unspaced.test(word)))
    .filter((word) => entries.some(({ words }) => words.has(word))).length

const volumeWords = wordSet("volume vol volumen volumi wolumen volym объем 量 出来高 売買 거래량")
const derivedWords = wordSet("log ln lag lagged diff sma ema norm normalized scaled")

export const isVolume = (title: string): boolean => has(wordsOf(title), volumeWords)

/** Whether a header names something computed from a price, as "log close" does. */
export const isDerived = (title: string): boolean => isPriceRole(roleOf(title)) && has(wordsOf(title), derivedWords)

/** CRSP's price, whose minus sign only marks the midpoint of a bid and an ask. */
export const isCrspPrice = ({ title }: { readonly title: string }): boolean => /^(alt|dly|mth)?prc$/i.test(title)
