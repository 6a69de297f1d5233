import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Warning, WarningTag } from "../../Warning.js"

export type Warnings = Generator<Warning, void>

/** A warning with its facts, and the sentences of its message. */
export const warning = (
  facts: WarningTag | ({ readonly _tag: WarningTag } & Omit<Warning, "_tag" | "message">),
  ...sentences: ReadonlyArray<string>
): Warning => ({ ...(typeof facts === "string" ? { _tag: facts } : facts), message: sentences.join(" ") })
export const round = (value: number, digits = 2): number => Number(value.toPrecision(digits))
export const labelOf = ({ spec }: QuasiLikelihood.QuasiLikelihood): string => QuasiLikelihood.label(spec)
