/** A safeguarded Newton method: a feasible step, a line search, and a stop that is free of units. */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { isDue, type Work } from "@effect-garch/support/Work"
import { type Evaluation, type Kernel, makeEvaluation } from "./Kernel.js"
import { type NewtonStep, newtonStep, slack, squaredDistance } from "./newtonStep.js"

/** The share of its distance from a steep constraint that a step keeps. It is squared after each such step that succeeds. */
const usualShare = 0.4
/** From this near, a step may go all the way, since a maximum can lie on the constraint. */
const near = 3e-3
/** After a step had to be shortened, the next are at most this many times as long as the last. */
const growth = 3

/**
 * How far an optimisation steps. Near ω = 0 or β = 1 the likelihood falls much faster than a parabola, so whole Newton steps
 * would overshoot again and again, at a pass each.
 */
class StepLimiter {
  private share = usualShare
  private longest = Number.POSITIVE_INFINITY
  private isHeldBack = false
  /** The last step's size, with each entry in units of its curvature. */
  private size = 0

  constructor(private readonly constraints: ReadonlyArray<Constraint>) {}

  /** The step to take in place of Newton's, and the share of it to try first. */
  plan(theta: ReadonlyArray<number>, here: Evaluation, whole: NewtonStep): NewtonStep & { readonly length: number } {
    const { constraints } = this
    this.isHeldBack = false
    for (let i = 0; i < constraints.length; i++) {
      const kept = this.kept(constraints[i], theta)
      if (kept > 0 && slack(constraints[i], whole.target) < kept) this.isHeldBack = true
    }
    const { target, slope, exact } = (this.isHeldBack && newtonStep(theta, here, this.tightened(theta))) || whole
    let squares = 0
    for (let i = 0; i < theta.length; i++)
      squares += Math.abs(here.hessian[i * theta.length + i]) * (target[i] - theta[i]) ** 2
    this.size = Math.sqrt(squares)
    return { target, slope, exact, length: this.size > this.longest ? this.longest / this.size : 1 }
  }

  /** The distance from a constraint that the next step keeps. */
  private kept(constraint: Constraint, theta: ReadonlyArray<number>): number {
    const room = constraint.steep ? slack(constraint, theta) : 0
    return room > near ? this.share * room : 0
  }

  private tightened(theta: ReadonlyArray<number>): Array<Constraint> {
    return this.constraints.map((each) => {
      const { kind, normal, bound, steep, rule } = each
      return { kind, normal, bound: bound + this.kept(each, theta), steep, rule }
    })
  }

  /** Learns from the share of the planned step that gained. */
  took(length: number): void {
    this.share = this.isHeldBack && length === 1 ? this.share ** 2 : usualShare
    this.longest = length < 1 ? growth * length * this.size : Number.POSITIVE_INFINITY
  }
}

export interface Maximum {
  readonly theta: ReadonlyArray<number>
  readonly value: number
  readonly hessian: Float64Array
  readonly converged: boolean
  readonly remainingGain: number
  readonly iterations: number
  readonly evaluations: number
}

const withEffort = (maximum: Maximum, iterations: number, evaluations: number): Maximum => {
  const { theta, value, hessian, converged, remainingGain } = maximum
  return { theta, value, hessian, converged, remainingGain, iterations, evaluations }
}

/** The next part of an optimisation, with the effort of the earlier added. */
export const following = (earlier: Maximum, next: Maximum): Maximum =>
  withEffort(next, earlier.iterations + next.iterations, earlier.evaluations + next.evaluations)

const partWay = (from: ReadonlyArray<number>, to: ReadonlyArray<number>, share: number): Array<number> =>
  from.map((value, i) => value + share * (to[i] - value))

const isFeasible = (theta: ReadonlyArray<number>, constraints: ReadonlyArray<Constraint>): boolean =>
  constraints.every((each) => slack(each, theta) > -1e-15)

const maxIterations = 300

/** A slope this small puts θ within 1e-5 standard errors of the maximum, before the last step is added. */
export const fullPrecision = 2e-11

/** Where rounding hides any further gain, a slope below this still counts as a maximum. */
const acceptableSlope = 1e-4

/** Near a maximum, two steps take a slope from here to nothing. An optimisation that takes this many is on a flat ridge. */
const flatRidge = { slope: 1e-5, steps: 8 }

/** A step that promises less than this and still fails has met a kink. */
const slopeAtKink = 0.05

/** A step heads for a known maximum if it would end this near, as a share of its own squared length. */
const basinShare = 0.1

/** Whether an optimisation is in the basin of a maximum: its quadratic model has its top there, at about the right height. */
const headsFor = (maximum: Maximum, { value, hessian }: Evaluation, { target, slope, exact }: NewtonStep): boolean => {
  const rise = maximum.value - value
  if (!exact || !maximum.converged || rise < 0.25 * slope - 1e-4 || rise > slope + 1e-4) return false
  return Math.abs(squaredDistance(hessian, target, maximum.theta)) < basinShare * slope + 1e-4
}

export interface Options {
  /** The slope at which to stop. */
  readonly tolerance: number
  /** If the likelihood has kinks: the optimisation gives up once so many steps have met one. */
  readonly failuresAtKink?: number
  /** Maxima found earlier. An optimisation that enters the basin of one ends there. */
  readonly known?: ReadonlyArray<Maximum> | undefined
}

/** Maximises from a feasible start. Every pass gives the value with its derivatives, as most steps are accepted whole. */
export function* maximize(
  kernel: Kernel,
  start: ReadonlyArray<number>,
  constraints: ReadonlyArray<Constraint>,
  { tolerance, failuresAtKink, known = [] }: Options
): Work<Maximum> {
  let theta = start
  let current: Evaluation = makeEvaluation(start.length)
  let trial: Evaluation = makeEvaluation(start.length)
  let iterations = 0
  let evaluations = 1
  let failures = 0
  let flatSteps = 0
  const limiter = new StepLimiter(constraints)
  const stop = (slope: number, gain = 0): Maximum => ({
    theta,
    value: current.value + gain,
    hessian: current.hessian,
    converged: Math.abs(slope) < acceptableSlope && Number.isFinite(current.value),
    remainingGain: Math.max(slope / 2, 0),
    iterations,
    evaluations
  })

  kernel(theta, current)
  for (;;) {
    if (isDue()) yield
    const step = Number.isFinite(current.value) ? newtonStep(theta, current, constraints) : undefined
    if (step === undefined || !Number.isFinite(step.slope)) return stop(Number.POSITIVE_INFINITY)
    for (let i = 0; i < known.length; i++) {
      if (headsFor(known[i], current, step)) return withEffort(known[i], iterations, evaluations)
    }
    const { target, slope, exact } = step
    const noise = 1e-11 + 1e-14 * Math.abs(current.value)
    if (slope > 0 && slope < tolerance && exact && isFeasible(target, constraints)) {
      theta = target
      return stop(slope, slope / 2)
    }
    if (slope < (exact ? fullPrecision : 1e-8) || iterations === maxIterations) return stop(slope)
    if (slope < flatRidge.slope && ++flatSteps > flatRidge.steps) return stop(slope)

    iterations++
    const planned = limiter.plan(theta, current, step)
    for (let { length } = planned; ; ) {
      const { target, slope } = planned
      const candidate = length === 1 ? target : partWay(theta, target, length)
      kernel(candidate, trial)
      evaluations++
      const gain = Number.isFinite(trial.value) ? trial.value - current.value : Number.NEGATIVE_INFINITY
      // Near the top the gain is lost in rounding, and the whole Newton step is trusted.
      if (gain >= 1e-4 * length * slope || (length === 1 && slope < 1e3 * noise && gain > -1e3 * noise)) {
        limiter.took(length)
        theta = candidate
        const spare = current
        current = trial
        trial = spare
        break
      }
      // The top of the parabola through what is known, kept between a tenth and a half of the failed length.
      length *= Math.min(0.5, Math.max(0.1, (0.5 * length * slope) / (length * slope - gain)))
      if (length * slope < slopeAtKink && ++failures === failuresAtKink)
        return { ...stop(step.slope), converged: false }
      if (length * slope < noise || length < 1e-30) return stop(step.slope)
      if (isDue()) yield
    }
  }
}
