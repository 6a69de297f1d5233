/** The table of risk in a forecast, of one series or of a portfolio, and the doubts over it. */
import * as Effect from "effect/Effect"
import { VarianceOverflow } from "./errors.js"
import type { ForecastResult } from "./ForecastResult.js"
import type { PositionRisk } from "./internal/risk/money.js"
import type { RiskWarning } from "./RiskWarning.js"

/** The risk at each level for the `next` period, and then over all the steps. */
export const riskRows = (
  levels: ReadonlyArray<number>,
  steps: ForecastResult["steps"],
  next: ReadonlyArray<PositionRisk>,
  overAll: ReadonlyArray<PositionRisk>
): Effect.Effect<ForecastResult["risk"], VarianceOverflow> => {
  const rowsAt = ({ horizon, expectedDate }: ForecastResult["steps"][number], risks: ReadonlyArray<PositionRisk>) =>
    risks.map((risk, i) => ({ level: levels[i], horizon, expectedDate, ...risk }))
  const rows = [...rowsAt(steps[0], next), ...rowsAt(steps[steps.length - 1], overAll)]
  const areFinite = rows.every(({ expectedShortfall, money }) =>
    Number.isFinite(expectedShortfall + (money?.expectedShortfall ?? 0))
  )
  return areFinite ? Effect.succeed(rows) : new VarianceOverflow({ during: "forecast" })
}

export function* tailWarnings(
  { risk, simulation }: Pick<ForecastResult, "risk" | "simulation">,
  residuals: number
): Generator<RiskWarning> {
  const lowest = Math.min(...risk.map(({ level }) => level))
  if (lowest * residuals < 1) {
    const message = `A level of ${lowest} lies beyond the worst of ${residuals} residuals, so its risk is an extrapolation.`
    yield { _tag: "ExtrapolatedTail", message, value: lowest }
  }
  if (simulation !== null && lowest * simulation.paths < 20) {
    const message = `Few of the ${simulation.paths} paths reach a level of ${lowest}, so the risk over several periods is noisy. Use more paths.`
    yield { _tag: "FewPaths", message, count: simulation.paths }
  }
}
