import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { meanOnKink } from "@effect-garch/estimators/meanOnKink"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import * as Series from "@effect-garch/estimators/Series"
import {
  type Checked,
  checkObservations,
  type NonFiniteReturn,
  type Observations,
  type ObservationsError
} from "@effect-garch/garch-model/Observations"
import type { InvalidParameters } from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Aggregate } from "@effect-garch/inference/aggregate"
import { span } from "@effect-garch/support/span"
import * as Effect from "effect/Effect"
import { withDataDefaults } from "./auto.js"
import * as Factors from "./Factors.js"
import { type FitConfig, InvalidConfig } from "./FitConfig.js"
import type { StepError, Steps, Warm, WarmStart } from "./methods/Method.js"
import { methodOf } from "./methods/registry.js"
import * as Settings from "./Settings.js"
import { type SameDayValues, sameDayValues } from "./sameDay.js"

/** Every way in which `fit` can fail on bare returns. Dates add `InvalidDates`. */
export type FitError = InvalidConfig | StepError

/** Point estimates, with the steps that led to them. With factors, whose product is f, the steps are fits of r/f. */
export interface Estimate extends Omit<Qmle, "convergence" | "series" | symbol>, Factors.Learned, SameDayValues {
  readonly method: Settings.Settings["method"]
  /** The Gaussian fit, or the first step that `firstStep` asked for. */
  readonly first: Qmle
  /** The last maximisation. For a method of one step it is `first`. */
  readonly last: Qmle
  readonly aggregation: Pick<Aggregate, "weight" | "bestWeight"> | null
  /** The likelihood that `auto` or `mixture` gave up because it collapsed on zero returns. */
  readonly abandoned: QuasiLikelihood | null
  readonly lacksSecondStep?: Steps["lacksSecondStep"]
  /** For the model `auto`, what it was shrunk towards. */
  readonly prior?: Steps["prior"] | undefined
}

export type { WarmStart }

/** The steps know the returns only in standardised units. */
const withExactMean = <Fitted extends Pick<Qmle, "parameters">>(fitted: Fitted, returns: Float64Array): Fitted => {
  const { parameters } = fitted
  const mu = meanOnKink(VarianceModel.ofParameters(parameters), parameters.mu, returns)
  return mu === parameters.mu ? fitted : { ...fitted, parameters: { ...parameters, mu } }
}

const estimateAdjusted = (
  { returns, regressors, times, factors }: Factors.Timed & Pick<Series.Series, "factors">,
  settings: Settings.Settings,
  warm?: Warm
): Effect.Effect<Estimate, FitError | InvalidParameters> =>
  Series.make(returns, regressors).pipe(
    Effect.flatMap((series) =>
      methodOf(settings).recipe(factors ? { ...series, factors } : series, settings, { times, warm })
    ),
    Effect.map((steps): Estimate => {
      const { abandoned = null, prior, lacksSecondStep } = steps
      const method = lacksSecondStep ? "gaussian" : settings.method
      const last = withExactMean(steps.last, returns)
      const first = steps.first ? withExactMean(steps.first, returns) : last
      const average = methodOf({ method }).combine?.({ first, second: last }) ?? null
      const { parameters, logLikelihood, volatilities, residuals, presample, state, regressors } = average
        ? withExactMean(average, returns)
        : last
      const aggregation = average && { weight: average.weight, bestWeight: average.bestWeight }
      const { model, likelihood, eta } = last
      const estimate: Estimate = {
        method,
        model,
        likelihood,
        eta,
        parameters,
        logLikelihood,
        volatilities,
        residuals,
        presample,
        state,
        first,
        last,
        aggregation,
        abandoned
      }
      return Object.assign(
        estimate,
        regressors && { regressors },
        prior && { prior },
        lacksSecondStep && { lacksSecondStep },
        sameDayValues(model, parameters, last.series.regressors)
      )
    }),
    Effect.catchTag(
      "InvalidModel",
      ({ option, reason }) =>
        new InvalidConfig({ option: option === "regressors" ? "varianceRegressor" : option, reason })
    )
  )

/** What was fitted to r/f, as it stands for the returns themselves. */
const withFactors = (fitted: Estimate, learned: Factors.Learned): Estimate => ({
  ...fitted,
  ...learned,
  model: Factors.markModel(fitted.model, learned),
  volatilities: Factors.scale(fitted.volatilities, Factors.product(learned)),
  logLikelihood: fitted.logLikelihood - Factors.logJacobian(learned)
})

/** `estimate`, for settings that have been checked. */
export const estimateWith = (
  sample: Factors.Timed,
  settings: Settings.Settings,
  warm?: Warm
): Effect.Effect<Estimate, FitError | InvalidParameters> =>
  Effect.flatMap(Factors.learn(sample, settings), ({ adjusted, learned }) =>
    Effect.map(
      estimateAdjusted(
        { ...adjusted, times: sample.times, factors: learned && Factors.product(learned) },
        settings,
        warm
      ),
      (fitted) => (learned ? withFactors(fitted, learned) : fitted)
    )
  )

/** The same without a warm start, which alone can be invalid. */
export const estimateAfresh = (sample: Factors.Timed, settings: Settings.Settings): Effect.Effect<Estimate, FitError> =>
  Effect.catchTag(estimateWith(sample, settings), "InvalidParameters", Effect.die)

/** How every entry point begins: it checks the configuration, then the data, and hands both to `run`. */
export const prepare = <Given extends Observations, A, E>(
  observations: Given,
  config: FitConfig,
  run: (data: Checked, settings: Settings.Settings) => Effect.Effect<A, E>
): Effect.Effect<A, E | InvalidConfig | NonFiniteReturn | ObservationsError<Given>> =>
  Effect.suspend(() => Settings.check(config)).pipe(
    Effect.zipRight(checkObservations(observations)),
    Effect.flatMap((data) =>
      run(data, Settings.of(withDataDefaults(Factors.select(config, Factors.namesIn(observations)), data)))
    )
  )

/**
 * The point estimates of `fit`, without standard errors or warnings: for Monte Carlo work and refits. A `start` from
 * similar data, such as yesterday's estimate, saves most of the search.
 */
export const estimate = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {},
  options: { readonly start?: WarmStart | undefined } = {}
): Effect.Effect<Estimate, FitError | InvalidParameters | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) => estimateWith(data, settings, options.start)).pipe(span("estimate"))
