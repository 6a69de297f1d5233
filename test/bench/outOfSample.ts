/**
 * The default fit against the Gaussian and unscaled t fits, out of sample, on every column of a panel.
 *
 * Usage: npm run bench:out-of-sample -- PANEL [REFIT_EVERY]
 */

import { readFileSync } from "node:fs"
import type * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { backtest } from "@effect-garch/forecast/backtest"
import { compare, evaluate, type Track } from "@effect-garch/forecast/Evaluation"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { parseTable } from "@effect-garch/market-data/read"
import { estimate } from "@effect-garch/pipeline/estimate"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import * as Text from "@effect-garch/report/text/Text"
import { meanOf } from "@effect-garch/support/vectors"
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile"
import studentQuantile from "@stdlib/stats-base-dists-t-quantile"
import * as Effect from "effect/Effect"

const [panel, every = "250"] = process.argv.slice(2)
const schedule = { window: 1000, refitEvery: Number(every), level: 0.01 }

const quantileOf = ({ shape }: QuasiLikelihood.Spec, level: number): number =>
  shape === null ? normalQuantile(level, 0, 1) : studentQuantile(level, shape) * Math.sqrt((shape - 2) / shape)

/** What other packages do: the value at risk is the quantile of the fitted likelihood. No shortfall is scored here. */
const withOwnQuantile = Effect.fnUntraced(function* (returns: Float64Array, config: FitConfig) {
  const { window, refitEvery, level } = schedule
  const forecasts: Array<Track["forecasts"][number]> = []
  for (let from = window; from < returns.length; from += refitEvery) {
    const { parameters, state, likelihood } = yield* estimate(returns.subarray(from - window, from), config)
    const quantile = quantileOf(likelihood.spec, level)
    const days = returns.subarray(from, from + refitEvery)
    for (const [day, variance] of Recursion.run(parameters, state, days).variances.entries()) {
      const valueAtRisk = -parameters.mu - Math.sqrt(variance) * quantile
      forecasts.push({ index: from + day, variance, valueAtRisk, expectedShortfall: valueAtRisk, realized: days[day] })
    }
  }
  return { level, forecasts }
})

const withResiduals = (returns: Float64Array, fit: FitConfig) => backtest(returns, { ...schedule, fit })

const contenders = [
  ["default", withResiduals, {}],
  ["Gaussian, normal quantile", withOwnQuantile, { method: "gaussian" }],
  ["Gaussian, residual quantile", withResiduals, { method: "gaussian" }],
  ["unscaled t, t quantile", withOwnQuantile, { method: "unscaled" }],
  ["unscaled t, residual quantile", withResiduals, { method: "unscaled" }]
] as const

const scoreSeries = Effect.fnUntraced(function* (returns: Float64Array) {
  const tracks: Array<Track> = []
  for (const [, run, config] of contenders) tracks.push(yield* run(returns, config))
  return yield* Effect.forEach(tracks, (track) =>
    Effect.all({ own: evaluate(track), against: compare(tracks[0], track) })
  )
})

type Score = Effect.Effect.Success<ReturnType<typeof scoreSeries>>[number]

/** How often the default won, with its significant wins and losses in brackets. */
const wins = (scores: ReadonlyArray<Score>, loss: "qlike" | "quantileLoss"): string => {
  const tests = scores.map(({ against }) => against[loss])
  const count = (sign: number, pValue: number) =>
    tests.filter((test) => sign * test.difference > 0 && test.pValue < pValue).length
  return `${count(-1, Number.POSITIVE_INFINITY)} (${count(-1, 0.05)}:${count(1, 0.05)})`
}

const row = (name: string, scores: ReadonlyArray<Score>): Array<string> => [
  name,
  Text.percent(meanOf(scores.map(({ own }) => own.breachRate)), 2),
  String(scores.filter(({ own }) => own.kupiec.pValue < 0.05).length),
  (-meanOf(scores.map(({ against }) => against.qlike.difference))).toFixed(4),
  wins(scores, "qlike"),
  Text.percent(-meanOf(scores.map(({ own, against }) => against.quantileLoss.difference / own.quantileLoss)), 2),
  wins(scores, "quantileLoss")
]

const program = Effect.gen(function* () {
  const { columns } = yield* parseTable(readFileSync(panel))
  const scores = yield* Effect.forEach(columns, ({ series }) =>
    Effect.flatMap(series, ({ returns }) => scoreSeries(returns))
  )
  const header = ["", "Breaches", "Kupiec fails", "Extra QLIKE", "Default wins", "Extra quantile loss", "Default wins"]
  const rows = contenders.map(([name], i) =>
    row(
      name,
      scores.map((each) => each[i])
    )
  )
  console.log(`${columns.length} series, ${JSON.stringify(schedule)}\n${Text.table([header, ...rows])}`)
})

if (panel === undefined) console.error("Usage: npm run bench:out-of-sample -- PANEL [REFIT_EVERY]")
else await Effect.runPromise(program)
