const withoutAccents = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFKC")

/** Lower-case words without accents, split at punctuation and at changes of case: `adjClose` gives `adj`, `close`. */
export const wordsOf = (text: string): Array<string> =>
  withoutAccents(text.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase())
    .replaceAll("ß", "ss")
    .split(/[^a-z0-9%\u00df-\u1fff\u3040-\ud7af]+|(?=%)|(?<=%)/)
    .filter((word) => word !== "")

/** A set of words, written as one string with spaces between them. */
export const wordSet = (words: string): ReadonlySet<string> => new Set(withoutAccents(words).split(/\s+/))

/** Each month in English, German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages, Polish and Russian. */
const names = [
  "january januar jänner janvier enero gennaio janeiro januari stycznia styczeń января январь",
  "february februar février febrero febbraio fevereiro februari lutego luty февраля февраль",
  "march märz maerz mrz mars marzo março maart mrt marts marca marzec марта",
  "april avril abril aprile kwietnia kwiecień апреля апрель",
  "may mai mayo maggio maio mei maja мая май",
  "june juni juin junio giugno junho czerwca czerwiec июня июнь",
  "july juli juillet julio luglio julho lipca lipiec июля июль",
  "august août agosto augustus augusti sierpnia sierpień августа",
  "september septembre septiembre settembre setembro września wrzesień сентября сентябрь",
  "october oktober octobre octubre ottobre outubro października октября октябрь",
  "november novembre noviembre novembro listopada ноября ноябрь",
  "december dezember décembre diciembre dicembre dezembro desember grudnia grudzień декабря декабрь"
].map((words) => [...wordSet(words)])

const known = new Map<string, number | undefined>()

/** The month, 1 to 12, that a lower-case word without accents names or abbreviates to three letters or more. */
export const monthOf = (word: string): number | undefined => {
  if (known.has(word)) return known.get(word)
  const matches = names.flatMap((forms, i) =>
    word.length >= 3 && forms.some((form) => form.startsWith(word)) ? [i + 1] : []
  )
  if (matches.length !== 1) return undefined
  known.set(word, matches[0])
  return matches[0]
}
