/**
 * How far an optimisation steps. Near ω = 0 or β = 1 the likelihood falls much faster than a parabola, so whole Newton steps
 * would overshoot again and again, at a pass each.
 */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Evaluation } from "./Kernel.js"
import { type NewtonStep, newtonStep, slack } from "./newtonStep.js"

/** The share of its distance from a steep constraint that a step keeps. It is squared after each such step that succeeds. */
const usualShare = 0.4
/** From this near, a step may go all the way, since a maximum can lie on the constraint. */
const near = 3e-3
/** After a step had to be shortened, the next are at most this many times as long as the last. */
const growth = 3

export class StepLimiter {
  private share = usualShare
  private longest = Number.POSITIVE_INFINITY
  private isHeldBack = false
  /** The last step's size, with each entry in units of its curvature. */
  private size = 0

  constructor(private readonly constraints: ReadonlyArray<Constraint>) {}

  /** The step to take in place of Newton's, and the share of it to try first. */
  plan(theta: ReadonlyArray<number>, here: Evaluation, whole: NewtonStep): NewtonStep & { readonly length: number } {
    const kept = (constraint: Constraint): number =>
      constraint.steep && slack(constraint, theta) > near ? this.share * slack(constraint, theta) : 0
    this.isHeldBack = this.constraints.some((each) => kept(each) > 0 && slack(each, whole.target) < kept(each))
    const tighten = (each: Constraint): Constraint => ({ ...each, bound: each.bound + kept(each) })
    const { target, slope, exact } =
      (this.isHeldBack && newtonStep(theta, here, this.constraints.map(tighten))) || whole
    let squares = 0
    for (let i = 0; i < theta.length; i++)
      squares += Math.abs(here.hessian[i * theta.length + i]) * (target[i] - theta[i]) ** 2
    this.size = Math.sqrt(squares)
    return { target, slope, exact, length: this.size > this.longest ? this.longest / this.size : 1 }
  }

  /** Learns from the share of the planned step that gained. */
  took(length: number): void {
    this.share = this.isHeldBack && length === 1 ? this.share ** 2 : usualShare
    this.longest = length < 1 ? growth * length * this.size : Number.POSITIVE_INFINITY
  }
}
