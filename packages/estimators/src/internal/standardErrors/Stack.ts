/** An estimator as one system of estimating equations: the paper's stacked scores s₁, s₂ and s₃ (section 3.3). */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { zeros } from "@effect-garch/support/matrices"
import type { Qmle, TwoSteps } from "../../Qmle.js"
import { Arena, type Column, load } from "../columns/columns.js"
import { blockLengthOf, formulasFor, type Sweep } from "../compiler/Sweep.js"
import { meanDerivatives } from "../kernels/heldShocks.js"
import { tiedOf } from "../kernels/tied.js"
import { neighbours } from "../problem/Family.js"
import { onHeldShocks } from "../problem/onHeldShocks.js"
import * as Problem from "../problem/Problem.js"
import { solution } from "../problem/Solution.js"
import { type Definition, Equations, type Slopes } from "./Equations.js"
import { type Direction, type FreeParameters, freeParametersOf, scaledBy, type Unknown } from "./freeParameters.js"
import { type TargetEquation, targetEquationOf } from "./targetEquation.js"

/** Some unknowns, and as many equations. */
interface Group {
  readonly definition: Definition
  /** The path along which the equations run. `meanAt` is the position of the unknowns that move its mean, or −1. */
  readonly on: { readonly problem: Problem.Problem; readonly theta: ReadonlyArray<number>; readonly meanAt: number }
  readonly count: number
  /** The position of the first unknown and of the first equation. */
  readonly at: number
  /** The position of the path's variance parameters, and of the log η that the equations take if that is unknown. */
  readonly parametersAt: number
  scaleAt: number | undefined
  readonly hessian: Float64Array | undefined
}

/** Unknowns are in standardised units, and scales enter by their logarithms. A stack is made, swept once and dropped. */
export class Stack {
  readonly unknowns: Array<Unknown> = []
  readonly directions: Array<Direction> = []
  private readonly groups: Array<Group> = []
  private readonly steps: Array<{ readonly step: Qmle; readonly at: number }> = []
  /** The error of each targeted ω, as an unknown after all those of the groups. */
  private readonly targets: Array<TargetEquation & { readonly at: number; readonly omegaAt: number }> = []
  private readonly slopes: Array<Slopes> = []
  /** The path of the step that estimated the mean. Its unknowns come first. */
  private ofMean: Group["on"] | undefined

  private constructor(private readonly problem: Problem.Problem) {}

  static oneStep(step: Qmle): Stack {
    const stack = new Stack(step[solution].problem)
    stack.addFirstStep(step, "")
    return stack.withTargets()
  }

  static twoStep({ first, second, knownEta }: TwoSteps): Stack {
    const stack = new Stack(first[solution].problem)
    const onFirst = stack.addFirstStep(first, "first.")
    const scale = knownEta ? undefined : stack.addScale(onFirst, second, "eta", second.eta)
    if (scale) scale.scaleAt = scale.at
    stack.addStep(second, "").scaleAt = scale?.at
    return stack.withTargets()
  }

  /** Gives the values of every equation, block after block. */
  forEachBlock(visit: (scores: ReadonlyArray<Column>, block: Pick<Sweep, "offset" | "length">) => void): void {
    const arena = new Arena(blockLengthOf(formulasFor(this.problem)))
    const systems: Array<Equations> = []
    const scores: Array<Column> = []
    // The groups on one path follow each other.
    for (let next = 0; next < this.groups.length; ) {
      const { on } = this.groups[next]
      const definitions: Array<Definition> = []
      while (next < this.groups.length && this.groups[next].on === on) definitions.push(this.groups[next++].definition)
      systems.push(new Equations(on.problem, on.theta, definitions, arena, scores))
    }
    const firstTarget = scores.length
    for (let i = 0; i < this.targets.length; i++) scores.push(arena.take())
    const block = systems[0].sweep
    while (systems.every(({ sweep }) => sweep.next())) {
      for (let i = 0; i < systems.length; i++) systems[i].update()
      for (let i = 0; i < this.targets.length; i++)
        load(scores[firstTarget + i], this.targets[i].scores, block.offset, block.length)
      visit(scores, block)
    }
    for (let i = 0; i < systems.length; i++) systems[i].addSlopes(this.slopes)
  }

  /** The derivative of each equation's sum in each unknown, once every block has been visited. */
  jacobian(): Array<Array<number>> {
    const rows = zeros(this.unknowns.length, this.unknowns.length)
    for (let index = 0; index < this.groups.length; index++) {
      const {
        on: { meanAt },
        count,
        at,
        parametersAt,
        scaleAt,
        hessian
      } = this.groups[index]
      const { byMean, byLogScale, byParameters } = this.slopes[index]
      for (let i = 0; i < count; i++) {
        const row = rows[at + i]
        if (meanAt >= 0 && i < byMean.length) for (let m = 0; m < byMean[i].length; m++) row[meanAt + m] = byMean[i][m]
        if (scaleAt !== undefined) row[scaleAt] = byLogScale[i]
        if (hessian) for (let j = 0; j < count; j++) row[parametersAt + j] = hessian[i * count + j]
        else for (let j = 0; j < byParameters.length; j++) row[parametersAt + j] = byParameters[j]
      }
    }
    for (const { at, omegaAt, byMean, byOmega, scores } of this.targets) {
      for (const [i, row] of rows.entries()) row[at] = byOmega[i - omegaAt] ?? row[omegaAt]
      for (const [m, slope] of byMean.entries())
        if (this.ofMean) rows[at][this.ofMean.meanAt + m] = scores.length * slope
      rows[at][at] = -scores.length
    }
    return rows
  }

  /** Each tied unknown's position, with the position of its step and the tie's normal from there on. */
  ties() {
    return this.steps.flatMap(({ step, at: from }) => {
      const { problem, theta } = step[solution]
      return (tiedOf(problem)?.near(theta).tangents ?? []).map(({ at, normal }) => ({ at: from + at, from, normal }))
    })
  }

  /** A targeted ω is its formula plus an error, so it takes part of its variance from that. */
  private withTargets(): Stack {
    if (!this.problem.model.targetVariance) return this
    for (const { step, at: omegaAt } of this.steps) {
      const equation = targetEquationOf(step)
      if (equation === undefined) continue
      const [at, omega] = [this.unknowns.length, this.unknowns[omegaAt]]
      const error = { distance: at - omegaAt, slope: omega.inUsersUnits[0].slope }
      const isAlone = this.ties().filter(({ from }) => from === omegaAt).length === step[solution].theta.length
      this.unknowns[omegaAt] = { ...omega, inUsersUnits: [...omega.inUsersUnits, error], valid: omega.valid || isAlone }
      this.unknowns.push({ name: omega.name.replace("omega", "target"), inUsersUnits: scaledBy(1), valid: false })
      this.directions.push({ at, entries: [1] })
      this.targets.push({ ...equation, at, omegaAt })
    }
    return this
  }

  /** A rescaled first step takes its mean from a Gaussian one, and its scale from the residuals' mean square. */
  private addFirstStep(step: Qmle, prefix: string): Group {
    const { gaussian } = step[solution]
    if (gaussian === undefined) return this.addStep(step, prefix)
    if (this.problem.mean.names.length > 0) this.addStep(gaussian, "gaussian.")
    const group = this.addStep(step, prefix)
    group.scaleAt = this.addScale(group, { likelihood: QuasiLikelihood.gaussian, eta: 1 }, "first.eta", step.eta).at
    return group
  }

  private addStep(step: Qmle, prefix: string): Group {
    const { problem, theta, hessian } = step[solution]
    const { likelihood, eta } = step
    const solvesFor = Problem.fitsMean(problem) ? "parameters and mean" : "parameters"
    const shapes = problem.family && neighbours(problem.family, Problem.shapesAt(problem, theta))
    this.steps.push({ step, at: this.unknowns.length })
    const where = { on: this.pathOf(problem, theta), parametersAt: this.unknowns.length, hessian }
    return this.add({ likelihood, eta, solvesFor, shapes }, freeParametersOf(step, prefix), where)
  }

  /** Held shocks move with every coefficient of the Gaussian step, and not only with those of its mean. */
  private pathOf(problem: Problem.Problem, theta: ReadonlyArray<number>): Group["on"] {
    if (Problem.fitsMean(problem)) this.ofMean ??= { problem, theta, meanAt: problem.variance.names.length }
    const { ofMean } = this
    if (problem.heldShocks === undefined) return { problem, theta, meanAt: ofMean?.meanAt ?? -1 }
    return { problem: onHeldShocks(problem, ofMean && meanDerivatives(ofMean.problem, ofMean.theta)), theta, meanAt: 0 }
  }

  private addScale(
    { on, parametersAt }: Group,
    { likelihood, eta }: Pick<Definition, "likelihood" | "eta">,
    name: string,
    value: number
  ): Group {
    const free = {
      unknowns: [{ name, inUsersUnits: scaledBy(value), valid: true }],
      directions: [{ at: 0, entries: [1] }]
    }
    return this.add({ likelihood, eta, solvesFor: "scale" }, free, { on, parametersAt, hessian: undefined })
  }

  private add(
    definition: Definition,
    { unknowns, directions }: FreeParameters,
    { on, parametersAt, hessian }: Pick<Group, "on" | "parametersAt" | "hessian">
  ): Group {
    const at = this.unknowns.length
    const group = { definition, on, count: unknowns.length, at, scaleAt: undefined, parametersAt, hessian }
    this.groups.push(group)
    for (let i = 0; i < unknowns.length; i++) this.unknowns.push(unknowns[i])
    for (let i = 0; i < directions.length; i++) this.directions.push({ at, entries: directions[i].entries })
    return group
  }
}
