/** The asymptotic covariances of the paper's theorems, for a known model and a known distribution of the innovations. */
import * as Effect from "effect/Effect"
import { InnovationLaw, QuasiLikelihood } from "effect-garch/distributions"
import { Series } from "effect-garch/estimators"
import { Model, Parameters, Stationarity, simulate } from "effect-garch/garch-model"
import { populationEfficiency, Theory } from "effect-garch/inference"

const program = Effect.gen(function* () {
  const truth = Parameters.fromScaleForm({ sigma: 0.5, a: [0.35], b: [0.3] })
  const innovation = yield* InnovationLaw.parse("t:7")
  console.log(Stationarity.lyapunovExponent(truth, innovation))

  const series = yield* Series.make((yield* simulate(truth, { n: 100_000, innovation })).returns)
  const information = yield* Theory.information(series, Model.make({ mean: "zero" }), truth, "scale")
  const { eta, A, gaussianA, crossMoment, mleA } = yield* populationEfficiency(QuasiLikelihood.studentT(4), innovation)
  if (A === null || gaussianA === null || crossMoment === null) return console.log("There is no fourth moment.")
  console.log(Theory.asymptotics(information, { eta, A, gaussianA, crossMoment, mleA }).gapToMle)
})
Effect.runSync(program)
