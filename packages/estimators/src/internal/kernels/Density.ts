/** The likelihood's part in a kernel. A density in closed form is compiled with the model, and any other fills columns. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import type { Query } from "../compiler/Program.js"
import type { Sweep } from "../compiler/Sweep.js"
import type { Evaluation } from "../optimizer/Kernel.js"
import type { Problem } from "../problem/Problem.js"
import type { Lagrangian, Partials } from "./lagrangian.js"

/** What a density adds to a model's program. */
export interface DensityFormulas {
  readonly partials: Partials
  /** The columns that it fills, and the queries that it runs to do so. */
  readonly given: ReadonlyArray<Expression>
  readonly queries: ReadonlyArray<Query>
  /** What it needs from the loop that weighs the observations. */
  readonly columns: ReadonlyArray<Expression>
  readonly sums: ReadonlyArray<Expression>
  /** What it needs from the loop that sums the derivatives, if shapes are estimated. */
  readonly forShapes: (gradientOf: Lagrangian["gradientOf"]) => Query
  readonly make: (problem: Problem, sweep: Sweep, queries: Queries) => Density
}

/** The program's two main queries, and the part of the second that `forShapes` gave. Its sums come last. */
export interface Queries {
  readonly weighing: Query
  readonly summing: Query
  readonly forShapes: Query
}

/** A density during the passes of one kernel. */
export interface Density {
  /** Takes any shapes from θ. */
  begin(theta: ReadonlyArray<number>): void
  /** Runs `weighing` on the sweep's block, and gives Σ log f(x) there. */
  weigh(): number
  /** Runs `summing` on a block that has been weighed. */
  sum(sums: Float64Array, out: Evaluation): void
  /** Completes the derivatives in any shapes, after the last block. */
  finish(sums: Float64Array, out: Evaluation): void
}
