import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { meanOnKink } from "@effect-garch/estimators/meanOnKink"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import * as Series from "@effect-garch/estimators/Series"
import { InvalidModel } from "@effect-garch/garch-model/Model"
import {
  type Checked,
  checkObservations,
  type NonFiniteReturn,
  type Observations,
  type ObservationsError
} from "@effect-garch/garch-model/Observations"
import type { InvalidParameters } from "@effect-garch/garch-model/Parameters"
import { hasRegressors } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Aggregate } from "@effect-garch/inference/aggregate"
import { span } from "@effect-garch/support/span"
import * as Effect from "effect/Effect"
import type * as Types from "effect/Types"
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

const toEstimate = (steps: Steps, settings: Settings.Settings, returns: Float64Array): Estimate => {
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
  const estimate: Types.Mutable<Estimate> = {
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
  if (regressors) estimate.regressors = regressors
  if (prior) estimate.prior = prior
  if (lacksSecondStep) estimate.lacksSecondStep = lacksSecondStep
  return hasRegressors(model)
    ? Object.assign(estimate, sameDayValues(model, parameters, last.series.regressors))
    : estimate
}

/** A model's fault is the configuration's, since that is what the user wrote. */
const inTermsOfConfig = <E extends { readonly _tag: string }>(error: E | InvalidModel) =>
  error instanceof InvalidModel
    ? new InvalidConfig({
        option: error.option === "regressors" ? "varianceRegressor" : error.option,
        reason: error.reason
      })
    : error

const estimateAdjusted = (
  { returns, regressors, times }: Factors.Timed,
  settings: Settings.Settings,
  warm: Warm | undefined,
  factors?: Float64Array
): Effect.Effect<Estimate, FitError | InvalidParameters> =>
  Effect.matchEffect(
    Effect.flatMap(Series.make(returns, regressors), (series) =>
      methodOf(settings).recipe(factors ? { ...series, factors } : series, settings, { times, warm })
    ),
    {
      onFailure: (error) => Effect.fail(inTermsOfConfig(error)),
      onSuccess: (steps) => Effect.succeed(toEstimate(steps, settings, returns))
    }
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
  settings.hasFactors
    ? Effect.flatMap(Factors.learn(sample, settings), ({ adjusted, learned }) =>
        Effect.map(
          estimateAdjusted({ ...adjusted, times: sample.times }, settings, warm, learned && Factors.product(learned)),
          (fitted) => (learned ? withFactors(fitted, learned) : fitted)
        )
      )
    : estimateAdjusted(sample, settings, warm)

/** The same without a warm start, which alone can be invalid. */
export const estimateAfresh = (sample: Factors.Timed, settings: Settings.Settings): Effect.Effect<Estimate, FitError> =>
  Effect.catchAll(estimateWith(sample, settings), (error) =>
    error._tag === "InvalidParameters" ? Effect.die(error) : Effect.fail(error)
  )

/** How every entry point begins: it checks the configuration, then the data, and hands both to `run`. */
export const prepare = <Given extends Observations, A, E>(
  observations: Given,
  config: FitConfig,
  run: (data: Checked, settings: Settings.Settings) => Effect.Effect<A, E>
): Effect.Effect<A, E | InvalidConfig | NonFiniteReturn | ObservationsError<Given>> =>
  Effect.suspend((): Effect.Effect<A, E | InvalidConfig | NonFiniteReturn | ObservationsError<Given>> => {
    const settings = Settings.orError(config)
    if (settings instanceof InvalidConfig) return settings
    return Effect.flatMap(checkObservations(observations), (data) => {
      const own = settings.hasFactors ? Factors.select(config, Factors.namesIn(observations)) : config
      const chosen = withDataDefaults(own, data)
      return run(data, chosen === config ? settings : Settings.of(chosen))
    })
  })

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
