/** Assets' names on an axis. */
import { printable } from "../../Text.js"

const LONGEST = 12
const LETTER_WIDTH = 8

export const labelOf = (name: string): string => {
  const letters = [...printable(name)]
  return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : letters.join("")
}

/** The room that the longest label needs. */
export const marginFor = (names: ReadonlyArray<string>): number =>
  12 + LETTER_WIDTH * Math.max(...names.map((name) => labelOf(name).length))
