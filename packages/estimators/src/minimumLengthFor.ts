import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { perValidModel } from "@effect-garch/garch-model/markValid"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { minimumLength } from "./Series.js"

/** A model needs ten returns for each coefficient but μ. */
export const minimumLengthFor = perValidModel((model: Model): number => {
  const { names, hasConstant } = MeanModel.of(model)
  return Math.max(minimumLength, 10 * (VarianceModel.of(model).names.length + names.length - Number(hasConstant)))
})
