/** Levenshtein's distance. */
const distance = (from: string, to: string): number => {
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j)
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + Number(from[i] !== to[j])))
    }
    previous = row
  }
  return previous[to.length]
}

const bare = (name: string): string => name.replaceAll("-", "").toLowerCase()

/** ` Did you mean NAME?` if a mistyped name is close to a known one, and otherwise nothing. */
export const suggest = (typed: string, known: ReadonlyArray<string>): string => {
  const word = bare(typed)
  const [best] = known
    .map((name) => ({ name, edits: word.length > 2 && bare(name).startsWith(word) ? 1 : distance(word, bare(name)) }))
    .filter(({ edits }) => edits <= Math.min(2, (word.length + 1) / 2, word.length - 1))
    .sort((left, right) => left.edits - right.edits)
  return best ? ` Did you mean ${best.name}?` : ""
}
