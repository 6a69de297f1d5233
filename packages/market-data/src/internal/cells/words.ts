/** Lower-case words without accents, split at punctuation and at changes of case: `adjClose` gives `adj`, `close`. */
export const wordsOf = (text: string): Array<string> =>
  text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFKC")
    .replaceAll("ß", "ss")
    .split(/[^a-z0-9%\u00df-\u1fff\u3040-\ud7af]+|(?=%)|(?<=%)/)
    .filter((word) => word !== "")

/** A set of words, written as one string with spaces between them. */
export const wordSet = (words: string): ReadonlySet<string> =>
  new Set(
    words
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .normalize("NFKC")
      .split(/\s+/)
  )
