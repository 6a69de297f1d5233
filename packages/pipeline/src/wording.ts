import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { Warning, WarningTag } from "./Warning.js"

export type Warnings = Generator<Warning, void>

type Facts = WarningTag | ({ readonly _tag: WarningTag } & Omit<Warning, "_tag" | "message">)

/** A warning with its facts, and the sentences of its message. */
export const warning = (facts: Facts, ...sentences: ReadonlyArray<string>): Warning => {
  const message = sentences.join(" ")
  return typeof facts === "string" ? { _tag: facts, message } : Object.assign({ _tag: facts._tag, message }, facts)
}

/** Adds such a warning to those that have been found. */
export const warn = (found: Array<Warning>, facts: Facts, ...sentences: ReadonlyArray<string>): void => {
  found.push(warning(facts, sentences.join(" ")))
}

export const round = (value: number, digits = 2): number => Number(value.toPrecision(digits))
export const labelOf = ({ spec }: QuasiLikelihood.QuasiLikelihood): string => QuasiLikelihood.label(spec)

/** Parameters as the tables of a fit name them: `alpha1` is plain `alpha` where there is no other lag. */
export const listNames = (names: ReadonlyArray<string>, parameters: Parameters): string => {
  const shown = (name: string): string => {
    const lags = name.endsWith("1") && parameters[name.slice(0, -1) as keyof Parameters]
    return Array.isArray(lags) && lags.length === 1 ? name.slice(0, -1) : name
  }
  return names.map(shown).join(", ")
}
