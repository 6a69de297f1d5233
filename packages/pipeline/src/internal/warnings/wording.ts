import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Warning, WarningTag } from "../../Warning.js"

export type Warnings = Generator<Warning, void>

export const warning = (_tag: WarningTag, ...sentences: ReadonlyArray<string>): Warning => ({
  _tag,
  message: sentences.join(" ")
})
export const round = (value: number, digits = 2): number => Number(value.toPrecision(digits))
export const labelOf = ({ spec }: QuasiLikelihood.QuasiLikelihood): string => QuasiLikelihood.label(spec)
