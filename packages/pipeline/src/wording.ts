import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { Warning, WarningTag } from "./Warning.js"

export type Warnings = Generator<Warning, void>

/** A warning with its facts, and the sentences of its message. */
export const warning = (
  facts: WarningTag | ({ readonly _tag: WarningTag } & Omit<Warning, "_tag" | "message">),
  ...sentences: ReadonlyArray<string>
): Warning => {
  const { _tag, ...rest } = typeof facts === "string" ? { _tag: facts } : facts
  return { _tag, message: sentences.join(" "), ...rest }
}

export const round = (value: number, digits = 2): number => Number(value.toPrecision(digits))
export const labelOf = ({ spec }: QuasiLikelihood.QuasiLikelihood): string => QuasiLikelihood.label(spec)

/** Parameters as the tables of a fit name them: `alpha1` is plain `alpha` where there is no other lag. */
export const listNames = (names: ReadonlyArray<string>, parameters: Parameters): string => {
  const singles = Object.entries(parameters).filter(([, lags]) => Array.isArray(lags) && lags.length === 1)
  return names.map((name) => singles.find(([group]) => name === `${group}1`)?.[0] ?? name).join(", ")
}
