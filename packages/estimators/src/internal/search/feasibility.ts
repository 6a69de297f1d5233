/** Whether a problem's fixed values leave any room for the other coefficients. */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { mention } from "@effect-garch/support/mention"
import { tiedOf } from "../kernels/tied.js"
import { slack } from "../optimizer/newtonStep.js"
import { columnConstraints, constraintsAt } from "../problem/constraints.js"
import * as Problem from "../problem/Problem.js"
import * as Starts from "./starts.js"

/** A smaller breach of a constraint is rounding. */
const rounding = 1e-9

/** Why no coefficients can meet both the ties and the constraints, if none can. */
export const faultOfTies = (problem: Problem.Problem): string | undefined => {
  const tied = tiedOf(problem)
  if (tied === undefined) return undefined
  let { theta } = tied.near(Starts.usual(problem))
  // A cap on persistence may be curved, and then one move to its tangent falls short.
  for (let round = 0; round < 8; round++) {
    theta = tied.near(Starts.makeFeasible(theta, tied.constraints(constraintsAt(problem, theta), theta))).theta
  }
  // The optimiser's constraints leave out those on fixed values alone, and only the data can tell if a shift breaks one.
  const ofShift = columnConstraints(problem).filter(({ kind }) => kind === "shift")
  // The floor of ω is itself smaller than that rounding, and a target must not take ω down to 0.
  const tolerance = ({ kind, bound }: Constraint): number =>
    kind === "intercept" && problem.model.targetVariance ? bound / 2 : rounding
  const broken = [...constraintsAt(problem, theta), ...ofShift].find(
    (constraint) => !(slack(constraint, theta) > -tolerance(constraint))
  )
  if (broken === undefined) return undefined
  if (broken.kind === "shift") return "takes omega plus its shift below 0 in some periods"
  if (broken.kind === "persistence") return `gives a persistence above ${mention("maxPersistence")}`
  if (broken.kind === "stability")
    return `is beyond the bound that keeps the filter stable. Add ${mention("unrestricted", true)}`
  if (broken.kind === "intercept" && problem.model.targetVariance)
    return `gives a persistence of 1 or more, which leaves no variance for ${mention("targetVariance")} to aim at`
  const parameters = Problem.toParameters(problem, theta)
  const rule = problem.variance.brokenRule(problem.variance.join(parameters)) ?? problem.mean.brokenRule(parameters)
  return `leaves no valid values for the other coefficients${rule ? `: ${rule}` : ""}`
}
