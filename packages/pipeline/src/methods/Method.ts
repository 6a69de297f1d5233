/** A method of estimation: its recipe, and what its fits can report. To add one, write its file and list it in the registry. */
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type * as Errors from "@effect-garch/estimators/Errors"
import type { Pool } from "@effect-garch/estimators/Pool"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import type { Series, SeriesError } from "@effect-garch/estimators/Series"
import type { InvalidModel, Model } from "@effect-garch/garch-model/Model"
import type { InvalidParameters, Parameters } from "@effect-garch/garch-model/Parameters"
import type { Aggregate } from "@effect-garch/inference/aggregate"
import type * as Covariance from "@effect-garch/inference/Covariance"
import type { Times } from "@effect-garch/time/Times"
import type * as Effect from "effect/Effect"
import type { LikelihoodChoice } from "../likelihoodInput.js"

/** The settings that a recipe follows. */
export interface RecipeSettings {
  readonly model: Model
  /** Whether the data decide between a zero and a constant mean, whatever `model` says. */
  readonly choosesMean: boolean
  readonly likelihood: LikelihoodChoice
  readonly pool: Pool
  /** Set only if it is not the Gaussian. */
  readonly firstStep: QuasiLikelihood | undefined
  readonly eta: number | undefined
}

/** Starting values for `estimate`: where each step of an earlier estimate ended. An `Estimate` will do. */
export interface WarmStart {
  readonly first: { readonly parameters: Parameters }
  readonly last: { readonly parameters: Parameters; readonly eta?: number }
}

/** With `local`, the steps stay on the maxima that the start leads to. `earlier` is the start's own `Estimate`. */
export type Warm = WarmStart & { readonly local?: boolean; readonly earlier?: { first: Qmle; last: Qmle } }

/** What a recipe made. */
export interface Steps {
  /** Absent if the method has one step. */
  readonly first?: Qmle
  readonly last: Qmle
  /** The likelihood that `auto` or `mixture` gave up because it collapsed on zero returns. */
  readonly abandoned?: QuasiLikelihood | null
  /** Set if the second step was given up, so that `last` is the Gaussian fit, and the method `gaussian`. */
  readonly lacksSecondStep?: true
  /** What the estimate was shrunk towards. */
  readonly prior?: { readonly frequency: "intraday" | "daily" | "longer"; readonly regressor: string | null }
}

export type StepError =
  SeriesError | Errors.InvalidLikelihood | Errors.ScaleNotIdentified | Errors.TooManyZeros | Errors.DidNotConverge

/** A configuration as a method judges it. `keys` are the options that were given. */
export interface Request {
  readonly keys: ReadonlyArray<string>
  readonly method: string
  readonly model: string
  readonly likelihood: LikelihoodChoice | undefined
  readonly covariance: string | undefined
}

export type Rule = readonly [broken: boolean, option: string, message: string]

export interface Method<Name extends string = string> {
  readonly name: Name
  readonly label: string
  readonly defaults: { readonly likelihood: LikelihoodChoice; readonly covariance: Covariance.Kind }
  /** The options, models and likelihoods that it refuses. */
  readonly rules: (request: Request) => ReadonlyArray<Rule>
  readonly recipe: (
    series: Series,
    settings: RecipeSettings,
    context: { readonly times: Times | null | undefined; readonly warm: Warm | undefined }
  ) => Effect.Effect<Steps, StepError | InvalidModel | InvalidParameters>
  /** Makes the estimate from both steps. Without it, the last step is the estimate. */
  readonly combine?: (steps: { readonly first: Qmle; readonly second: Qmle }) => Aggregate

  readonly hasFirstStep: boolean
  /** The coefficients of the variance whose standard errors need the shocks' fourth moment under any likelihood. */
  readonly needFourthMoment?: "all" | "scale"
  /** Whether the last step takes its scale η from the first, so that standard errors must allow for both. */
  readonly estimatesEta?: boolean
  /** Whether it takes the options `firstStep` and `eta`. */
  readonly takesOtherScale?: boolean
  /** Whether it maximises a likelihood that need not be Gaussian at η = 1, over the mean too. */
  readonly isUnscaled?: boolean
  /** Whether the shocks of its forecasts have the residuals' own mean square, and not 1. */
  readonly keepsMeanSquare?: boolean
  /** Whether it has a prior. That leaves one maximum, off every boundary, and no p-values, tests or information criteria. */
  readonly hasPrior?: boolean
  /** Whether the data choose the mean, the range, the factors and a portfolio's ridge, unless the configuration does. */
  readonly choosesFromData?: boolean
  /** Whether risk is estimated from the residuals' lower tail alone. Otherwise it learns from the upper tail too. */
  readonly usesLowerTailAlone?: boolean
  /** Whether the shocks of a short sample are shrunk towards a typical distribution. */
  readonly shrinksTail?: boolean
  /** Whether forecasts of several periods allow for the residuals' autocorrelation. */
  readonly usesVarianceRatio?: boolean
}
