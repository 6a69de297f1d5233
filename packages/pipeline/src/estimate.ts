import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type {
  DidNotConverge,
  InvalidLikelihood,
  ScaleNotIdentified,
  TooManyZeros
} from "@effect-garch/estimators/Errors"
import { gaussianQmle } from "@effect-garch/estimators/gaussianQmle"
import { meanOnKink } from "@effect-garch/estimators/meanOnKink"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { rescaledQmle } from "@effect-garch/estimators/rescaledQmle"
import * as Series from "@effect-garch/estimators/Series"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import { unscaledQmle } from "@effect-garch/estimators/unscaledQmle"
import { meanKeys } from "@effect-garch/garch-model/Coefficients"
import type { InvalidModel } from "@effect-garch/garch-model/Model"
import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import type { InvalidParameters, Parameters } from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { type Aggregate, aggregate } from "@effect-garch/inference/aggregate"
import { span } from "@effect-garch/support/span"
import type { Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { autoStep, type Prior } from "./auto.js"
import * as Factors from "./Factors.js"
import { type FitConfig, InvalidConfig } from "./FitConfig.js"
import { prepare } from "./internal/prepare.js"
import { secondStep } from "./internal/secondStep.js"
import type * as Settings from "./Settings.js"

/** Every way in which `fit` can fail on bare returns. Dates add `InvalidDates`. */
export type FitError =
  InvalidConfig | Series.SeriesError | InvalidLikelihood | ScaleNotIdentified | TooManyZeros | DidNotConverge

/** Point estimates, with the steps that led to them. With factors, whose product is f, the steps are fits of r/f. */
export interface Estimate extends Omit<Qmle, "convergence" | "series" | symbol>, Factors.Learned {
  readonly method: Settings.Settings["method"]
  /** The Gaussian fit, or the first step that `firstStep` asked for. */
  readonly first: Qmle
  /** The last maximisation. For the method `gaussian` it is `first`. */
  readonly last: Qmle
  readonly aggregation: Pick<Aggregate, "weight" | "bestWeight"> | null
  /** The likelihood that `auto` or `mixture` gave up because it collapsed on zero returns. */
  readonly abandoned: QuasiLikelihood | null
  /** For the model `auto`, what it was shrunk towards. */
  readonly prior?: Prior | undefined
}

/** Where each step of an earlier estimate ended. An `Estimate` will do. */
export interface WarmStart {
  readonly first: { readonly parameters: Parameters }
  readonly last: { readonly parameters: Parameters; readonly eta?: number }
}

/** With `local`, the steps stay on the maxima that the start leads to. `earlier` is the start's own `Estimate`. */
type Warm = WarmStart & { readonly local?: boolean; readonly earlier?: Pick<Estimate, "first" | "last"> }

type Steps = Pick<Estimate, "first" | "last" | "abandoned" | "prior">

/** The paper's recipe. */
const recipe = Effect.fnUntraced(function* (series: Series.Series, settings: Settings.Settings, warm?: Warm) {
  const { method, model, likelihood } = settings
  const estimateOnly = warm !== undefined
  const local = warm?.local === true
  const earlier = warm?.earlier && gaussianBehind(warm.earlier.first)
  const gaussian = yield* gaussianQmle(series, model, { start: warm?.first.parameters, estimateOnly, local, earlier })
  const start = { ...gaussian.parameters, ...Struct.omit((warm?.last ?? gaussian).parameters, ...meanKeys) }
  if (method === "gaussian") return { first: gaussian, last: gaussian, abandoned: null }
  if ((method === "unscaled" || method === "mle") && likelihood !== "auto" && likelihood !== "mixture") {
    return { first: gaussian, last: yield* unscaledQmle(series, model, { likelihood, start }), abandoned: null }
  }
  const first = settings.firstStep ? yield* rescaledQmle(gaussian, settings.firstStep) : gaussian
  const { second, abandoned } = yield* secondStep(first, settings, {
    start,
    estimateOnly,
    local,
    earlier: warm?.earlier?.last
  })
  return { first, last: second, abandoned }
})

const autoRecipe = (
  series: Series.Series,
  { model, choosesMean }: Settings.Settings,
  times?: Times | null,
  warm?: Warm
) => {
  const start = warm && { parameters: warm.last.parameters, eta: warm.last.eta ?? 1 }
  return Effect.map(
    autoStep(series, model, { times, choosesMean, start }),
    ({ step, prior }): Steps => ({ first: step, last: step, abandoned: null, prior })
  )
}

/** The steps know the returns only in standardised units. */
const withExactMean = <Fitted extends Pick<Qmle, "parameters">>(fitted: Fitted, returns: Float64Array): Fitted => {
  const { parameters } = fitted
  const mu = meanOnKink(VarianceModel.ofParameters(parameters), parameters.mu, returns)
  return mu === parameters.mu ? fitted : { ...fitted, parameters: { ...parameters, mu } }
}

const estimateAdjusted = (
  { returns, regressors, times }: Factors.Timed,
  settings: Settings.Settings,
  warm?: Warm
): Effect.Effect<Estimate, FitError | InvalidParameters> =>
  Series.make(returns, regressors).pipe(
    Effect.flatMap(
      (series): Effect.Effect<Steps, FitError | InvalidParameters | InvalidModel> =>
        settings.method === "penalized" ? autoRecipe(series, settings, times, warm) : recipe(series, settings, warm)
    ),
    Effect.map((steps): Estimate => {
      const { abandoned, prior } = steps
      const { method } = settings
      const first = withExactMean(steps.first, returns)
      const last = steps.last === steps.first ? first : withExactMean(steps.last, returns)
      const average = method === "aggregated" ? aggregate({ first, second: last }) : null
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
      return Object.assign(estimate, regressors && { regressors }, prior && { prior })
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
    Effect.map(estimateAdjusted({ ...adjusted, times: sample.times }, settings, warm), (fitted) =>
      learned ? withFactors(fitted, learned) : fitted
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
