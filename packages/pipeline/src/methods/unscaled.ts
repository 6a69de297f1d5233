/** What other packages do: one non-Gaussian likelihood at η = 1. `mle` is the same, for shocks that follow it. */

import { unscaledQmle } from "@effect-garch/estimators/steps"
import * as Effect from "effect/Effect"
import { isSearch } from "../likelihoodInput.js"
import { gaussianStep, startAfter } from "./gaussian.js"
import type { Method } from "./Method.js"

export const unscaled: Method<"unscaled"> = {
  name: "unscaled",
  label: "unscaled QMLE",
  defaults: { likelihood: "student-t", covariance: "sandwich" },
  rules: ({ method, likelihood }) => [
    [
      isSearch(likelihood),
      "likelihood",
      `cannot be ${likelihood} with the method ${method}. Give t, gg, t:4 or the like`
    ]
  ],
  recipe: Effect.fnUntraced(function* (series, { model, likelihood }, { warm }) {
    if (isSearch(likelihood)) return yield* Effect.dieMessage("The rules refuse a search for the likelihood.")
    const first = yield* gaussianStep(series, model, warm)
    return { first, last: yield* unscaledQmle(series, model, { likelihood, start: startAfter(first, warm) }) }
  }),
  hasFirstStep: true,
  isUnscaled: true,
  keepsMeanSquare: true
}

export const mle: Method<"mle"> = { ...unscaled, name: "mle", label: "maximum likelihood" }
