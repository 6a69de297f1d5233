/** What the returns and the variance regressors themselves give reason to doubt. */

import type { Series } from "@effect-garch/estimators/Series"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { countSwitches, valuesOf } from "@effect-garch/garch-model/RegressorLaw"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { mention } from "@effect-garch/support/mention"
import type { Estimate } from "../estimate.js"
import type { Warning } from "../Warning.js"
import { labelOf, round, warn } from "../wording.js"

export const aboutData = (series: Series, { model, likelihood, abandoned }: Estimate, found: Array<Warning>): void => {
  const { zeros, longestZeroRun, autocorrelation, mean } = series
  const n = series.standardized.length
  if (n < 250) {
    warn(
      found,
      { _tag: "ShortSample", count: n },
      `There are only ${n} returns. Below about 250, estimates and standard errors are unreliable.`,
      "Use a longer sample if there is one."
    )
  }
  // An ARMA mean of 0 lets the sample's mean wander further.
  const wander = MeanModel.of(model).lags > 0 ? Math.sqrt((1 + autocorrelation) / (1 - autocorrelation)) : 1
  if (model.mean === "zero" && Math.abs(mean) > Math.max(0.3, (4 * wander) / Math.sqrt(n))) {
    warn(
      found,
      { _tag: "MeanIgnored", value: mean },
      `The mean is ${round(mean)} standard deviations, so a zero mean overstates the variance. Fit a constant mean.`
    )
  }
  if (model.mean === "constant" && Math.abs(mean) > 5) {
    warn(
      found,
      { _tag: "LargeMean", value: mean },
      `The mean is ${round(mean)} standard deviations from 0. If these are gross returns, such as 1.01 for 1%, subtract 1.`
    )
  }
  if (typeof model.presample === "number" && model.presample > 30 * series.unit ** 2) {
    warn(
      found,
      { _tag: "LargePresample", value: model.presample / series.unit ** 2 },
      `The presample is ${round(model.presample / series.unit ** 2)} times the returns' variance, which pulls beta down. Check its units.`
    )
  }
  if (zeros >= 0.15 * n || longestZeroRun >= 15 || abandoned) {
    warn(
      found,
      { _tag: "ManyZeros", count: zeros, value: zeros / n },
      `${round((100 * zeros) / n)}% of the returns are exactly ${series.zero === 0 ? "zero" : "the same"}, in runs of up to ${longestZeroRun}.`,
      "Stale prices distort volatility estimates; a lower frequency may suit better."
    )
  }
  if (abandoned) {
    warn(
      found,
      "LikelihoodReplaced",
      `The likelihood ${labelOf(abandoned)} collapses on the zero returns, so ${labelOf(likelihood)} was used.`,
      "Prefer a period in which the price moves."
    )
  }
}

/** What the variance regressors give reason to doubt. */
export const aboutRegressors = ({ model, regressors = [], volatilities }: Estimate, found: Array<Warning>): void => {
  for (const [index, { name, ratios }] of regressors.entries()) {
    const switches = countSwitches(valuesOf({ ratios, volatilities }))
    if (switches === undefined || switches === 0) continue
    const isLogged = VarianceModel.of(model).definition.power === null
    warn(
      found,
      { _tag: "DummyRegressor", parameters: [`xi${index + 1}`] },
      `The regressor "${name}" takes only two values, so it is a dummy and not a measure of variance.`,
      isLogged
        ? "It enters the next period's variance, not its own, and as a logarithm, which skips every 0."
        : "It enters the next period's variance, not its own, and can only raise it.",
      `Forecasts ${switches === 1 ? "hold it at its last value" : "do not know its coming values, and use their average"}.`,
      `Do not read xi as its effect: to measure that, pass ${mention("varianceFactor", name)} instead.`
    )
  }
}
