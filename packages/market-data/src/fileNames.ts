/** The names that a series takes from its file. */
import type { Column, Series } from "./Series.js"

/** A file's name without its folder and extension. */
export const stem = (path: string): string => path.replace(/^.*[\\/]/, "").replace(/(?<=.)\.\w+(\.gz)?$/i, "")

/** A series with the names by which a list of symbols may know it. A column that was chosen counts before the file. */
export const withNames = (
  series: Series,
  path: string,
  column: Column["name"],
  isChosen: boolean
): Series & { readonly name: string; readonly ticker: string } => {
  const names = [stem(path), String(column)]
  const [name, ticker] = isChosen ? names.reverse() : names
  return { ...series, name, ticker }
}
