/** effect-garch runs on its own copy of Effect 3. A program on Effect 4 wraps the Promises, and keeps typed errors. */
import * as Effect from "effect/Effect"
import * as Garch from "effect-garch/promise"

/** Interruption aborts the work. A tagged error is a failure, and anything else a defect. */
const wrap = <A, E>(operation: (signal: AbortSignal) => Promise<A>): Effect.Effect<A, E> =>
  Effect.tryPromise({ try: operation, catch: (error) => error }).pipe(
    Effect.catchIf(
      (error) => !(error instanceof Error && "_tag" in error),
      (defect) => Effect.die(defect)
    ),
    Effect.mapError((error) => error as E)
  )

const fit = (returns: ArrayLike<number>, config?: Garch.FitConfig): Effect.Effect<Garch.FitResult, Garch.FitError> =>
  wrap((signal) => Garch.fit(returns, { ...config, signal }))

const forecast = (
  model: Garch.Model,
  config?: Garch.ForecastConfig
): Effect.Effect<Garch.ForecastResult, Garch.ForecastError | Garch.ModelError> =>
  wrap((signal) => Garch.forecast(model, { ...config, signal }))

const describeRisk = (returns: ArrayLike<number>) =>
  fit(returns).pipe(
    Effect.flatMap((model) => forecast(model, { horizon: 1, levels: [0.01] })),
    Effect.map(({ risk }) => `The 1% value at risk is ${risk[0].valueAtRisk.toFixed(2)}.`),
    Effect.catchTag("TooFewObservations", ({ found, needed }) =>
      Effect.succeed(`${needed - found} more returns are needed.`)
    )
  )

const { returns } = await Garch.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 2000 })
console.log(await Effect.runPromise(describeRisk(returns)))
console.log(await Effect.runPromise(describeRisk(returns.slice(0, 10))))
