import type { Fault } from "@effect-garch/support/options"
import type { Equation } from "./Equation.js"
import { equationNamed, equations } from "./equations/registry.js"
import { findRestrictionConflict, type Restricted } from "./restrictions.js"

/** The first option that the equation does not have, or that does not suit the mean. */
export const findModelConflict = (model: Restricted): Fault | undefined => {
  const { variance, p, q, power, mean, inMean } = model
  if (inMean === "log" && mean === "zero") {
    const reason =
      "cannot be log with a zero mean: without a constant, the model would depend on the units of the returns"
    return { option: "inMean", reason }
  }
  const equation = equationNamed(variance)
  const those = (has: (equation: Equation) => unknown): string =>
    equations
      .flatMap((each) => (has(each) ? [each.name] : []))
      .join(", ")
      .replace(/, (\w+)$/, " and $1")
  if (!equation?.anyOrders && (p !== 1 || q !== 1)) {
    const reason = `must be 1 for the model ${variance}. Only ${those(({ anyOrders }) => anyOrders)} have other orders`
    return { option: p === 1 ? "q" : "p", reason }
  }
  if (power === undefined || equation?.power?.accepts(power)) return findRestrictionConflict(model)
  const reason = equation?.power
    ? `${equation.power.rule} for the model ${variance}, but is ${power}`
    : `applies only to the models ${those((each) => each.power)}`
  return { option: "power", reason }
}
