/**
 * The maximum of a likelihood with a cusp in the mean at every observation, as a generalised Gaussian has up to shape 1.
 * Newton's method only comes near it, so the mean is then searched without derivatives, each trial maximising over the
 * variance and the shapes.
 */
import type { Work } from "@effect-garch/support/Work"
import { kernelFor } from "../kernels/kernelFor.js"
import { makeEvaluation } from "../optimizer/Kernel.js"
import { isActive } from "../optimizer/newtonStep.js"
import { fixedConstraints } from "../problem/constraints.js"
import * as Problem from "../problem/Problem.js"
import { after, type Found, search } from "./search.js"

const goldenSection = (3 - Math.sqrt(5)) / 2

/** Brent's search for a maximum in one variable: parabolas while they shrink the bracket, golden sections otherwise. */
function* maximizeScalar(
  objective: (x: number) => Work<number>,
  range: { readonly low: number; readonly high: number; readonly start: number; readonly tolerance: number }
): Work<number> {
  let { low, high } = range
  const { tolerance } = range
  let best = { x: range.start, value: yield* objective(range.start) }
  let second = best
  let third = best
  let step = 0
  let stepBefore = 0
  for (let round = 0; round < 100 && Math.max(best.x - low, high - best.x) > 2 * tolerance; round++) {
    const near = (best.x - second.x) * (best.value - third.value)
    const far = (best.x - third.x) * (best.value - second.value)
    const parabolic = (0.5 * ((best.x - third.x) * far - (best.x - second.x) * near)) / (near - far)
    const wideSide = best.x < (low + high) / 2 ? high - best.x : low - best.x
    const trusted =
      Math.abs(parabolic) < Math.abs(stepBefore) / 2 && best.x + parabolic > low && best.x + parabolic < high
    stepBefore = trusted ? step : wideSide
    step = trusted ? parabolic : goldenSection * wideSide
    if (Math.abs(step) < tolerance) step = tolerance * Math.sign(wideSide)

    const trial = { x: best.x + step, value: yield* objective(best.x + step) }
    const improves = trial.value > best.value
    const edge = improves ? best.x : trial.x
    if (improves === step > 0) low = edge
    else high = edge
    if (improves) [best, second, third] = [trial, best, second]
    else if (trial.value >= second.value || second === best) [second, third] = [trial, second]
    else if (trial.value >= third.value || third === best || third === second) third = trial
  }
  return best.x
}

/** How far from its last value each coefficient of the mean is looked for, in standardised units. */
const reach = 0.2
const maxCycles = 50
/** A cycle that gains less than the first is the last. One that gains more than the second has not converged. */
const [negligibleGain, largeGain] = [1e-7, 1e-3]

/** Improves on where Newton's method ended in a problem that estimates the mean. */
export function* refineMeanAtCusps(joint: Problem.Problem, near: Found): Work<Found> {
  const size = joint.variance.names.length
  let problem: Problem.Problem = { ...joint, heldMean: Problem.meanAt(joint, near.theta) }
  const start = near.theta.toSpliced(size, joint.mean.names.length)
  let found = after(near, yield* search(problem, { start, local: true }))

  /** Keeps a change to the mean if it raises the maximum. */
  function* attempt(heldMean: ReadonlyArray<number>, local: boolean): Work<number> {
    const trial = yield* search({ ...problem, heldMean }, { start: found.theta, local })
    const improves = trial.converged && (trial.value >= found.value || !found.converged)
    if (improves) problem = { ...problem, heldMean }
    found = improves ? after(found, trial) : after(trial, found)
    return trial.converged ? trial.value : Number.NEGATIVE_INFINITY
  }
  let gain = Number.POSITIVE_INFINITY
  for (let cycle = 0; cycle < maxCycles && gain > negligibleGain; cycle++) {
    const before = found.value
    for (let m = 0; m < joint.mean.names.length; m++) {
      if (joint.ties?.[joint.mean.names[m]] !== undefined) continue
      const mean = Problem.meanAt(problem, [])
      const range = { low: mean[m] - reach, high: mean[m] + reach, start: mean[m], tolerance: 1e-7 }
      yield* maximizeScalar((value) => attempt(mean.with(m, value), true), range)
    }
    yield* attempt(Problem.meanAt(problem, []), false)
    gain = found.value - before
  }

  const theta = found.theta.toSpliced(size, 0, ...Problem.meanAt(problem, []))
  const whole = makeEvaluation(theta.length)
  kernelFor(joint)(theta, whole)
  const caps = found.active.filter(({ kind }) => kind === "persistence")
  return {
    ...found,
    theta,
    converged: found.converged && !(gain > largeGain),
    hessian: whole.hessian,
    active: [...fixedConstraints(joint).filter((each) => isActive(each, theta)), ...caps]
  }
}
