/** IGARCH (Engle and Bollerslev, 1986): GARCH(1,1) with β = 1 − α. With ω = 0 it is an exponentially weighted average. */
import type { Definition, Equation, Form, Symbols } from "../Equation.js"
import { subtract } from "../Expression.js"
import { garch } from "./garch.js"

const define = (p: Symbols, form: Form): Definition => {
  const definition = garch.define(p, form)
  return {
    ...definition,
    restrictions: definition.restrictions.map((each) =>
      each.kind === "intercept" ? { ...each, strict: false, rule: "omega cannot be negative" } : each
    ),
    ties: { beta1: subtract(1, p.alpha[0]) }
  }
}

const start = (omega: number, alpha: number) => ({ omega, alpha: [alpha], beta: [1 - alpha] })

export const igarch: Equation<"igarch"> = {
  name: "igarch",
  label: () => "IGARCH(1,1)",
  coefficients: [],
  define,
  starts: () => [start(0.01, 0.08), start(0.2, 0.4), start(0.001, 0.02), start(1e-5, 0.002)],
  needsOnlyNegativeShare: true,
  isIntegrated: true,
  openUnderScale: true,
  notCompared: true
}
