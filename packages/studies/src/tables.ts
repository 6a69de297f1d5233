/** The paper's seven tables, each beside the figures that it prints. */
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { populationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import * as Effect from "effect/Effect"
import type { StudySize } from "./Design.js"
import * as Designs from "./Designs.js"
import * as Plan from "./internal/Plan.js"
import * as Printed from "./internal/printed.js"
import type { MonteCarloResult } from "./MonteCarloResult.js"
import { monteCarlo, type StudyError } from "./monteCarlo.js"

/** η or μ for each likelihood under each distribution of the shocks. */
export interface PopulationTable {
  readonly table: 1 | 2 | 3 | 4
  readonly quantity: "eta" | "efficiencyGain"
  readonly innovations: ReadonlyArray<string>
  readonly rows: ReadonlyArray<{
    readonly likelihood: string
    /** One for each of `innovations`. */
    readonly cells: ReadonlyArray<{ readonly exact: number; readonly printed: number }>
  }>
}

/** One of Tables 1 to 4, by quadrature. */
export const populationTable = (table: PopulationTable["table"]): Effect.Effect<PopulationTable> =>
  Effect.gen(function* () {
    const { quantity, innovations, rows } = Printed.grids[table]
    const laws = yield* Effect.forEach(innovations, InnovationLaw.parse)
    const computeRow = Effect.fnUntraced(function* ([likelihood, printed]: [string, ReadonlyArray<number>]) {
      const density = yield* Effect.flatMap(InnovationLaw.parse(likelihood), (law) => Effect.fromNullable(law.density))
      const exact = yield* Effect.forEach(laws, (law) =>
        Effect.flatMap(populationEfficiency(density, law), (figures) => Effect.fromNullable(figures[quantity]))
      )
      return { likelihood, cells: exact.map((value, column) => ({ exact: value, printed: printed[column] })) }
    })
    return { table, quantity, innovations, rows: yield* Effect.forEach(Object.entries(rows), computeRow) }
  }).pipe(
    // Every cell of these tables exists and is finite.
    Effect.orDie,
    Effect.withSpan("populationTable")
  )

/** A Monte Carlo result with the paper's ratios for (σ, a, b), indexed like `laws` and then like `comparisons`. */
export interface SimulationTable extends MonteCarloResult {
  readonly table: 5 | 6 | 7
  readonly printed: ReadonlyArray<
    ReadonlyArray<{ readonly variance: ReadonlyArray<number>; readonly meanSquaredError: ReadonlyArray<number> }>
  >
}

/** One of Tables 5 to 7, by simulation. The paper does not define Table 7's laws, so only its direction is comparable. */
export const simulationTable = (
  table: SimulationTable["table"],
  size: StudySize = {}
): Effect.Effect<SimulationTable, StudyError> =>
  Plan.resize({ 5: Designs.table5, 6: Designs.table6, 7: Designs.table7 }[table], size).pipe(
    Effect.flatMap(monteCarlo),
    Effect.map((result) => ({
      table,
      ...result,
      printed: Object.values(Printed.ratios[table]).map((rows) =>
        rows.map((row) => ({ variance: row.slice(0, 3), meanSquaredError: row.slice(3) }))
      )
    }))
  )
