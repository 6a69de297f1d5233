import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { averageOf, correlationOf, run } from "./internal/correlation/dcc.js"
import { quadraticForm } from "./internal/risk/moments.js"
import { dccOf, type PortfolioModel, residualsOf } from "./PortfolioModel.js"

/** For each fitted day, as known just before it. */
export interface History {
  /** Of all pairs. For one asset it is 1. */
  readonly averageCorrelations: Float64Array
  /** Of a portfolio that always had the same weights. */
  readonly volatilities: Float64Array
}

/** Replays the fitted days. `weights` are in the order of the model's assets, as a forecast gives them. */
export const history = (model: PortfolioModel, weights: ReadonlyArray<number>): Effect.Effect<History> =>
  Effect.suspend(() => {
    const [averageCorrelations, volatilities] = [new Float64Array(model.data.n), new Float64Array(model.data.n)]
    const replay = () =>
      run(dccOf(model), model.target, residualsOf(model), (day, z, state) => {
        const correlation = correlationOf(state, model.correlation.shrinkage)
        const exposures = z.map((_, i) => weights[i] * model.assets[i].filter.fit.volatilities[day])
        averageCorrelations[day] = averageOf(correlation)
        volatilities[day] = Math.sqrt(quadraticForm(correlation, exposures))
      })
    return Effect.as(Work.run(replay), { averageCorrelations, volatilities })
  })
