/** What every estimation step does before and after its search. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Model from "@effect-garch/garch-model/Model"
import { isMarkedValid } from "@effect-garch/garch-model/markValid"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import { hasRegressors } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import * as Effect from "effect/Effect"
import { DidNotConverge, TooFewObservations, TooManyZeros } from "../Errors.js"
import { meanSquareAbout } from "../meanSquare.js"
import { minimumLengthFor } from "../minimumLengthFor.js"
import type { Qmle } from "../Qmle.js"
import type { Series } from "../Series.js"
import { hasCollapsed } from "../zeros.js"
import { filter } from "./kernels/filter.js"
import * as Problem from "./problem/Problem.js"
import { faultOfRegressors } from "./problem/regressors.js"
import { type Solution, solution } from "./problem/Solution.js"
import { faultOfTies } from "./search/feasibility.js"
import type { Found } from "./search/search.js"

type ModelCheck = Effect.Effect<unknown, Model.InvalidModel | TooFewObservations>

const checkOnSample = (series: Series, model: Model.Model): ModelCheck => {
  const variance = series.unit ** 2
  if (typeof model.presample === "number" && model.presample > 1000 * variance * meanSquareAbout(series, 0)) {
    const reason = `is over 1,000 times the returns' variance, ${variance.toPrecision(3)}. Give it in their units`
    return new Model.InvalidModel({ option: "presample", reason })
  }
  const fault = hasRegressors(model) ? faultOfRegressors(series, model) : undefined
  if (fault !== undefined) return new Model.InvalidModel(fault)
  const found = series.standardized.length
  const needed = minimumLengthFor(model)
  if (found < needed) return new TooFewObservations({ found, needed })
  const ofTies = model.fix && faultOfTies(Problem.make(series, model, { likelihood: QuasiLikelihood.gaussian, eta: 1 }))
  return ofTies ? new Model.InvalidModel({ option: "fix", reason: ofTies }) : Effect.void
}

/** Checks that the model is valid and that the sample is long enough for it. */
export const checkModel = (series: Series, model: Model.Model): ModelCheck =>
  Effect.suspend(() =>
    isMarkedValid(model)
      ? checkOnSample(series, model)
      : Effect.flatMap(Model.validate(model), () => checkOnSample(series, model))
  )

/** Checks that starting values are valid and belong to the model. */
export const checkStart = (
  model: Model.Model,
  start: Parameters.Parameters | undefined
): Effect.Effect<unknown, Parameters.InvalidParameters> => {
  if (start === undefined) return Effect.void
  return Effect.flatMap(Parameters.validate(start), () => {
    const [given, needed] = [VarianceModel.ofParameters(start), VarianceModel.of(model)]
    if (
      given.equation !== needed.equation ||
      (["p", "q", "regressors", "factors", "shifts"] as const).some((key) => given.form[key] !== needed.form[key])
    ) {
      return new Parameters.InvalidParameters({ reason: `the start does not have the orders of ${Model.label(model)}` })
    }
    return Effect.void
  })
}

/** The profile of an earlier step, if that was of the same equation. */
export const betaProfileOf = (earlier: Qmle | undefined, { variance }: Problem.Problem): Solution<Qmle>["profile"] =>
  earlier?.[solution].problem.variance === variance ? earlier[solution].profile : undefined

const boundaryNames = (problem: Problem.Problem, active: Solution<Qmle>["active"]): Array<string> =>
  Problem.names(problem).filter(
    (name, index) => typeof problem.ties?.[name] !== "number" && active.some(({ normal }) => (normal[index] ?? 0) !== 0)
  )

/** The step's result in the user's units. */
export const toQmle = (problem: Problem.Problem, found: Found, gaussian?: Qmle): Qmle => {
  const { series, model, likelihood, eta } = problem
  const { parameters, volatilities, residuals, regressors, presample, state } =
    found.filtered ?? filter(problem, found.theta)
  const { theta, hessian, active, iterations, evaluations, starts, remainingGain, runnerUpGap } = found
  const qmle: Qmle = {
    series,
    model,
    likelihood,
    eta,
    parameters,
    logLikelihood: found.value - series.standardized.length * Math.log(series.unit),
    volatilities,
    residuals,
    presample,
    state,
    convergence: {
      iterations,
      evaluations,
      starts,
      remainingGain,
      runnerUpGap,
      boundary: active.length === 0 ? [] : boundaryNames(problem, active)
    },
    [solution]: { problem, theta, hessian, active, profile: found.profile, gaussian }
  }
  return regressors ? Object.assign(qmle, { regressors }) : qmle
}

/** A step's result, or its error if it has collapsed on zeros or is no maximum. */
export const accept = (problem: Problem.Problem, found: Found): Qmle | TooManyZeros | DidNotConverge => {
  const qmle = toQmle(problem, found)
  const isCollapsed = hasCollapsed(qmle)
  if (found.converged && !isCollapsed) return qmle
  const likelihood = QuasiLikelihood.label(qmle.likelihood.spec)
  return isCollapsed
    ? new TooManyZeros({ likelihood, zeros: qmle.series.zeros, n: qmle.residuals.length })
    : new DidNotConverge({ likelihood, iterations: found.iterations })
}

export const logMaximum = ({ likelihood, parameters, convergence }: Qmle) => [
  "found a maximum",
  QuasiLikelihood.label(likelihood.spec),
  parameters,
  convergence
]
