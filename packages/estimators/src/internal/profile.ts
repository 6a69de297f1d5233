/**
 * Joint maxima over the variance parameters, the mean and the shape. A generalised Gaussian has a cusp in the mean at
 * every observation, which defeats Newton's method, so the mean and the shape are searched without derivatives, each
 * trial climbing in the variance parameters alone.
 */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Work } from "@effect-garch/support/Work"
import { maximizeScalar } from "./brent.js"
import { generalKernel } from "./kernels/general.js"
import { type Evaluation, makeEvaluation } from "./kernels/Kernel.js"
import * as Problem from "./Problem.js"
import { type Family, shapeStep } from "./Solution.js"
import { after, type Found, search } from "./search.js"

/** A family of likelihoods, searched on a scale where the log-likelihood is near a parabola. */
export interface ShapeSearch {
  readonly family: Family
  readonly toShape: (x: number) => number
  readonly low: number
  readonly high: number
  readonly start: number
}

export const shapeSearches = {
  "student-t": { family: QuasiLikelihood.studentT, toShape: (x) => 1 / x, low: 1 / 500, high: 1 / 2.05, start: 1 / 7 },
  "generalized-gaussian": {
    family: QuasiLikelihood.generalizedGaussian,
    toShape: Math.exp,
    low: Math.log(0.2),
    high: Math.log(10),
    start: Math.log(1.4)
  }
} satisfies Record<string, ShapeSearch>

/** The Hessian over θ, with a last row and column for the shape by central differences. */
const jointHessian = (problem: Problem.Problem, theta: ReadonlyArray<number>, family: Family | undefined) => {
  const size = theta.length
  const evaluate = (likelihood: QuasiLikelihood.QuasiLikelihood): Evaluation => {
    const out = makeEvaluation(size)
    generalKernel({ ...problem, likelihood })(theta, out)
    return out
  }
  const centre = evaluate(problem.likelihood)
  const { shape } = problem.likelihood.spec
  if (family === undefined || shape === null) return centre.hessian
  const step = shapeStep(problem.likelihood)
  const [below, above] = [evaluate(family(shape - step)), evaluate(family(shape + step))]
  const cross = (i: number): number => (above.gradient[i] - below.gradient[i]) / (2 * step)
  return Float64Array.from({ length: (size + 1) ** 2 }, (_, at) => {
    const [i, j] = [Math.floor(at / (size + 1)), at % (size + 1)]
    if (i < size && j < size) return centre.hessian[i * size + j]
    return i === j ? (above.value - 2 * centre.value + below.value) / step ** 2 : cross(Math.min(i, j))
  })
}

/** Maximises over everything that is free, from a problem whose mean is held at its starting value. */
export function* profile(
  initial: Problem.Problem,
  start: ReadonlyArray<number>,
  shapes: ShapeSearch | undefined
): Work<{ readonly problem: Problem.Problem; readonly found: Found }> {
  const fitsMean = initial.mean.names.length > 0
  let problem = initial
  let found = yield* search(problem, { start })
  if (!fitsMean && shapes === undefined) return { problem, found }

  /** Keeps a change to the problem if it raises the maximum. */
  function* attempt(change: Partial<Problem.Problem>, local: boolean): Work<number> {
    const trial = yield* search({ ...problem, ...change }, { start: found.theta, local })
    const improves = trial.converged && (trial.value >= found.value || !found.converged)
    if (improves) problem = { ...problem, ...change }
    found = improves ? after(found, trial) : after(trial, found)
    return trial.converged ? trial.value : Number.NEGATIVE_INFINITY
  }
  let position = shapes?.start ?? 0
  let gain = Number.POSITIVE_INFINITY
  for (let cycle = 0; cycle < 50 && gain > 1e-7; cycle++) {
    const before = found.value
    if (shapes) {
      const tryShape = (x: number) => attempt({ likelihood: shapes.family(shapes.toShape(x)) }, true)
      position = yield* maximizeScalar(tryShape, { ...shapes, start: position, tolerance: 1e-7 })
    }
    for (let m = 0; m < problem.mean.names.length; m++) {
      const mean = Problem.meanAt(problem, [])
      const range = { low: mean[m] - 0.2, high: mean[m] + 0.2, start: mean[m], tolerance: 1e-7 }
      yield* maximizeScalar((value) => attempt({ heldMean: mean.with(m, value) }, true), range)
    }
    yield* attempt({}, false)
    gain = found.value - before
  }

  const theta = fitsMean ? [...found.theta, ...Problem.meanAt(problem, [])] : found.theta
  const joint = fitsMean ? { ...problem, heldMean: undefined } : problem
  const atLimit = shapes !== undefined && Math.min(position - shapes.low, shapes.high - position) < 1e-5
  const limit = { kind: "shape", normal: [...theta.map(() => 0), 1], bound: 0 } as const
  return {
    problem: joint,
    found: {
      ...found,
      theta,
      converged: found.converged && !(gain > 1e-3),
      hessian: jointHessian(joint, theta, shapes?.family),
      active: atLimit ? [...found.active, limit] : found.active
    }
  }
}
