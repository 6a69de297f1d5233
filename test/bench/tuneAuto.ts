/**
 * A coordinate search over `auto`'s priors, on the tuning half of each panel. It starts from the priors in use, and prints
 * each move that gains enough to matter, then what all of them gain on the other half.
 *
 * Usage: npm run tune:auto -- REFERENCE_DIR [STEP]
 */
import { penalizedQmle } from "@effect-garch/estimators/penalizedQmle"
import { daily, type Prior, type Priors } from "@effect-garch/estimators/prior"
import * as Series from "@effect-garch/estimators/Series"
import * as Model from "@effect-garch/garch-model/Model"
import { slice } from "@effect-garch/garch-model/Observations"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import * as Effect from "effect/Effect"
import { type Member, readPanels } from "./panelsForAuto.js"

const [folder, step = "0.4"] = process.argv.slice(2)
const [window, refitEvery] = [1000, 250]
/** A smaller gain in QLIKE is noise, and no reason to leave a round number. */
const leastGain = 2e-4
/** No series counts for more than this, so that one crash cannot decide a prior. */
const largestGain = 0.02

const qlike = ({ series }: Member, priors: Priors): number => {
  const regressors = Object.keys(series.regressors ?? {})
  const model = Model.make({ variance: "auto", mean: "zero", regressors })
  let sum = 0
  for (let end = window; end < series.returns.length; end += refitEvery) {
    const [past, ahead] = [slice(series, end - window, end), slice(series, end, end + refitEvery)]
    const fitting = Effect.flatMap(Series.make(past.returns, past.regressors), (data) =>
      penalizedQmle(data, model, { priors })
    )
    const { parameters, state } = Effect.runSync(fitting)
    const { variances } = Recursion.run(parameters, state, ahead.returns, Object.values(ahead.regressors ?? {}))
    sum = variances.reduce((total, variance, t) => total + Math.log(variance) + ahead.returns[t] ** 2 / variance, sum)
  }
  return sum / (series.returns.length - window)
}

/** The mean gain of any priors over those in use. */
const gainOn = (members: ReadonlyArray<Member>) => {
  const before = members.map((member) => qlike(member, daily))
  const clip = (gain: number): number => Math.max(-largestGain, Math.min(largestGain, gain))
  return (priors: Priors) =>
    members.reduce((sum, member, i) => sum + clip(before[i] - qlike(member, priors)), 0) / members.length
}

/** Each prior that differs in one number, by a step on the scale on which the prior is normal. */
function* neighbours(prior: () => Prior, withRegressor: boolean): Generator<[string, Prior]> {
  for (const part of ["typical", "deviations"] as const) {
    for (const key of Object.keys(prior()[part]).filter((name) => withRegressor || !name.endsWith("Regressor"))) {
      for (const factor of [Math.exp(Number(step)), Math.exp(-Number(step))]) {
        const value: number = Reflect.get(prior()[part], key)
        const isShare = part === "typical" && /Decay|falls/.test(key)
        const moved = isShare ? (factor * value) / (1 - value + factor * value) : factor * value
        yield [`${part}.${key} = ${moved.toPrecision(3)}`, { ...prior(), [part]: { ...prior()[part], [key]: moved } }]
      }
    }
  }
}

const tune = (which: keyof Priors, members: ReadonlyArray<Member>): void => {
  const gainOf = gainOn(members.filter(({ isTuned }) => isTuned))
  let best = { priors: daily, gain: 0 }
  for (const [move, prior] of neighbours(() => best.priors[which], which === "regressor")) {
    const priors = { ...daily, [which]: prior }
    const gain = gainOf(priors)
    if (gain < best.gain + leastGain) continue
    best = { priors, gain }
    console.log(`${which}: ${move}, for a gain of ${gain.toFixed(4)} in all`)
  }
  const check = gainOn(members.filter(({ isTuned }) => !isTuned))(best.priors)
  console.log(`${which}: gained ${best.gain.toFixed(4)} on the tuning half, and ${check.toFixed(4)} on the other`)
}

if (folder === undefined) {
  console.error("Usage: npm run tune:auto -- REFERENCE_DIR [STEP]")
} else {
  const { dow, stocks, range, indices, currencies } = await Effect.runPromise(readPanels(folder))
  tune("returns", [...dow, ...stocks, ...currencies])
  tune("regressor", [...range, ...indices])
}
