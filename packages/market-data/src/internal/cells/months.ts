import { wordSet } from "./words.js"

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
