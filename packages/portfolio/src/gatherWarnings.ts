import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Arr from "effect/Array"
import { listed, quote } from "./errors.js"

/** The assets' warnings, one for each tag: the first asset's, with the names of the others that have it. */
export const gatherWarnings = (
  assets: ReadonlyArray<{ readonly name: string; readonly warnings: ReadonlyArray<Warning> }>
): Array<Warning> => {
  const all = assets.flatMap(({ name, warnings }) => warnings.map((warning) => ({ name, warning })))
  return Object.values(Arr.groupBy(all, ({ warning }) => warning._tag)).map((alike) => {
    const [first, ...others] = new Set(alike.map(({ name }) => name))
    const { _tag, message } = alike[0].warning
    const likewise = others.length === 0 ? "" : ` Likewise ${listed(others)}.`
    return { _tag, message: `${quote(first)}: ${message}${likewise}`, count: others.length + 1 }
  })
}
