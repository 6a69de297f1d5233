/** The estimator from its steps, with a recovery of our own. Run with `npx tsx examples/composeByHand.ts`. */
import * as Effect from "effect/Effect"
import { QuasiLikelihood } from "effect-garch/distributions"
import { estimateScale, gaussianQmle, Series, scaledQmle } from "effect-garch/estimators"
import { Model } from "effect-garch/garch-model"
import { Coefficient, Covariance } from "effect-garch/inference"
import { sampleReturns } from "./prices.js"

const twoStep = Effect.fn("twoStep")(function* (returns: Float64Array, likelihood: QuasiLikelihood.QuasiLikelihood) {
  const series = yield* Series.make(returns)
  const model = Model.make({ mean: "zero" })
  const first = yield* gaussianQmle(series, model)
  const eta = yield* estimateScale(first.residuals, likelihood)
  const second = yield* scaledQmle(series, model, { likelihood, eta, start: first.parameters })
  return Coefficient.usualForm(second.parameters, Covariance.twoStep({ first, second }))
})

const program = Effect.gen(function* () {
  // A feed that froze for three months, which a heavy-tailed likelihood cannot bear.
  const returns = (yield* sampleReturns).fill(0, 1000, 1060)
  return yield* twoStep(returns, QuasiLikelihood.studentT(4)).pipe(
    Effect.catchTag("TooManyZeros", (error) =>
      Effect.andThen(Effect.logWarning(error.message), twoStep(returns, QuasiLikelihood.generalizedGaussian(1.8)))
    )
  )
})

const { omega, alpha, beta } = await Effect.runPromise(program)
console.table({ omega, alpha: alpha[0], beta: beta[0] }, ["estimate", "standardError"])
