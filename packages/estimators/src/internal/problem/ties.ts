/** The coefficients that are not estimated, because they are fixed or follow from others. They keep their places in θ. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import type { Problem } from "./Problem.js"

export interface Tie {
  readonly name: string
  /** Its position among the variance's coefficients, followed by the mean's. */
  readonly at: number
  readonly rule: Expression | number
  /** Whether it is a number, or follows from numbers alone. */
  readonly isFixed: boolean
}

export const tiesOf = ({ variance, mean, ties }: Problem): ReadonlyArray<Tie> => {
  if (ties === undefined) return []
  const [names, symbols] = [variance.names.concat(mean.names), variance.symbols.concat(mean.symbols)]
  const isFixed = (rule: Tie["rule"] | undefined): boolean =>
    typeof rule === "object"
      ? [...rule.variables].every((symbol) => isFixed(ties[names[symbols.indexOf(symbol)]]))
      : rule !== undefined
  return names.flatMap((name, at) =>
    name in ties ? [{ name, at, rule: ties[name], isFixed: isFixed(ties[name]) }] : []
  )
}
