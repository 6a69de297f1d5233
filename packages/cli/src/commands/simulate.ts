import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import { equationNamed, names } from "@effect-garch/garch-model/equations/registry"
import { InMean } from "@effect-garch/garch-model/MeanTerm"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import { simulate } from "@effect-garch/garch-model/simulate"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { toParameters } from "@effect-garch/inference/Coefficient"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { csvChunks } from "../formats/csv.js"
import * as Output from "../Output.js"

const parameterFlags = {
  model: Flag.choice(names, "The variance equation, with typical values as its defaults"),
  mu: Flag.number("X", "The mean (default 0)"),
  inMean: Flag.choice(InMean.literals, "What the premium multiplies in the mean"),
  premium: Flag.number("X", "The weight of the volatility, the variance or its logarithm in the mean"),
  ar: Flag.list(Flag.number("X", "One value for each autoregressive lag of the mean")),
  ma: Flag.list(Flag.number("X", "One value for each moving-average lag of the mean")),
  omega: Flag.number("X", "The variance equation's constant (default 0.05)"),
  alpha: Flag.list(Flag.number("X", "One value for each ARCH lag (default 0.1)")),
  gamma: Flag.list(Flag.number("X", "The asymmetry. Without --model it makes a GJR model")),
  beta: Flag.list(Flag.number("X", "One value for each GARCH lag (default 0.85)")),
  power: Flag.number("D", "The power delta of aparch or component"),
  phi: Flag.number("X", "The weight of the slow component, or the phi of figarch"),
  d: Flag.number("X", "The long memory of figarch"),
  rho: Flag.number("X", "The decay of the slow component")
}

const flags = {
  ...Flag.group("Process", {
    ...parameterFlags,
    load: Flag.text("FILE", "Take the parameters and shocks from a saved fit"),
    innovation: Flag.text(
      "NAME",
      "The shocks: gaussian (default), t:5, gg:1, skew-t:7,-0.5, gumbel, gamma:12, stable:1.5, or empirical with --load"
    )
  }),
  ...Flag.group("Sample", {
    n: Flag.integer("N", "How many returns (default 1000)"),
    seed: Flag.integer("N", "The same seed gives the same returns (default 0)"),
    burnIn: Flag.integer("N", "Steps thrown away first (default 1000)")
  }),
  ...Flag.group("Output", { volatility: Flag.boolean("Add the true volatility to the CSV"), ...Flag.json })
}

type Values = Flag.Values<typeof flags>

const parseLaw = (text: string) =>
  Effect.mapError(InnovationLaw.parse(text), ({ reason }) => badFlag("innovation", `cannot be "${text}": ${reason}`))

/** One-step non-Gaussian fits take their likelihood for the law of the shocks. The others assume no law. */
const lawOfFit = ({ method, likelihood, residuals }: FitResult) =>
  methodOf({ method }).isUnscaled && likelihood.shape !== null
    ? InnovationLaw.make(likelihood)
    : InnovationLaw.empirical(residuals)

/** An equation's usual start, for returns of variance 1. */
const typical = (model: Values["model"], power: number | undefined): Parameters => {
  if (model === undefined || model === "garch")
    return { ...(model && { model }), omega: 0.05, alpha: [0.1], beta: [0.85] }
  const { equation, form, join, split } = VarianceModel.of({ variance: model, p: 1, q: 1, power })
  return { model, ...split(join(equation.starts(form, { hasOutlier: false })[0])) }
}

const givenProcess = Effect.fnUntraced(function* (values: Values) {
  if (values.innovation === "empirical") return yield* badFlag("innovation", "can be empirical only with --load")
  const { model, power, ...given } = Flag.pick(parameterFlags, values)
  // IGARCH's α and β sum to 1, so either gives the other.
  const [alpha, beta] = [given.beta, given.alpha].map((other) => other?.map((value) => 1 - value))
  if (given.premium !== undefined && !given.inMean)
    return yield* badFlag("premium", "needs --in-mean, to say what it multiplies")
  if (given.premium === undefined && given.inMean) return yield* badFlag("inMean", "needs --premium")
  const parameters: Parameters = {
    mu: 0,
    ...typical(model, power),
    ...(model &&
      equationNamed(model)?.isIntegrated &&
      !equationNamed(model)?.lacksAlpha && { ...(alpha && { alpha }), ...(beta && { beta }) }),
    ...given,
    ...(power !== undefined && { delta: power })
  }
  return { parameters, innovation: yield* parseLaw(values.innovation ?? "gaussian") }
})

const savedProcess = Effect.fnUntraced(function* (path: string, values: Values) {
  const [stray] = Object.keys(Flag.pick(parameterFlags, values))
  if (stray) return yield* badFlag(stray, "does not apply with --load, which gives the parameters")
  const { fit: saved } = yield* modelFromJson(yield* Files.readJson(path), path)
  const parameters = toParameters(saved.parameters)
  if (values.innovation === undefined) return { parameters, innovation: yield* lawOfFit(saved) }
  const law = values.innovation === "empirical" ? InnovationLaw.empirical(saved.residuals) : parseLaw(values.innovation)
  return { parameters, innovation: yield* law }
})

const findWarnings = (parameters: Parameters, innovation: InnovationLaw.InnovationLaw): Array<Warning> => {
  const { persistence } = Stationarity.of(parameters, Stationarity.negativeShare(innovation))
  const message = `Persistence is ${persistence.toFixed(4)}, not below 1: these returns have no long-run variance.`
  return persistence < 1 || VarianceModel.ofParameters(parameters).equation.isIntegrated
    ? []
    : [{ _tag: "NearIntegrated", message }]
}

export const command = Command.make({
  description: "Draws returns from any of the models, as CSV that garch fit reads back.",
  flags,
  examples: [
    "garch simulate --n 4000 --innovation t:5 --seed 1 | garch fit -",
    "garch simulate --omega 0.02 --alpha 0.03 --gamma 0.1 --beta 0.9 > gjr.csv",
    "garch simulate --model egarch --gamma -0.1 --innovation t:5",
    "garch simulate --load model.json --n 250 --json"
  ],
  run: Effect.fnUntraced(function* (values) {
    if (values.json && values.volatility)
      return yield* badFlag("volatility", "does not apply with --json, which has it")
    const { n = 1000, seed = 0, burnIn, load } = values
    const { parameters, innovation } = load ? yield* savedProcess(load, values) : yield* givenProcess(values)
    const { returns, volatilities } = yield* simulate(parameters, { n, innovation, seed, burnIn })
    const warnings = findWarnings(parameters, innovation)
    yield* Output.warnings(warnings)
    if (values.json) {
      const law = InnovationLaw.label(innovation.spec)
      return yield* Output.json({ parameters, innovation: law, seed, warnings, returns, volatilities })
    }
    const columns = { return: (row: number) => returns[row] }
    yield* Output.chunks(
      csvChunks(n, values.volatility ? { ...columns, volatility: (row) => volatilities[row] } : columns)
    )
  })
})
