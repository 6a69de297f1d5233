/** What the variance regressors give reason to doubt. */
import { countSwitches, valuesOf } from "@effect-garch/garch-model/RegressorLaw"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Estimate } from "../../estimate.js"
import { type Warnings, warning } from "./wording.js"

export function* aboutRegressors({ model, regressors = [], volatilities }: Estimate): Warnings {
  for (const [index, { name, ratios }] of regressors.entries()) {
    const switches = countSwitches(valuesOf({ ratios, volatilities }))
    if (switches === undefined || switches === 0) continue
    const isLogged = VarianceModel.of(model).definition.power === null
    yield warning(
      { _tag: "DummyRegressor", parameters: [`xi${index + 1}`] },
      `The regressor "${name}" takes only two values, so it is a dummy and not a measure of variance.`,
      isLogged
        ? "It enters the next period's variance, not its own, and as a logarithm, which skips every 0."
        : "It enters the next period's variance, not its own, and can only raise it.",
      `Forecasts ${switches === 1 ? "hold it at its last value" : "do not know its coming values, and use their average"}.`,
      "Do not read xi as its effect. Leave it out, or fit each regime on its own."
    )
  }
}
