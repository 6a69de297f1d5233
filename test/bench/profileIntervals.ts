/**
 * The coverage and the width of 95% profile intervals beside Wald's, for the default fit under t5 shocks.
 *
 * A value is covered if the profile there is within the cut, which takes one search. The interval that is reported also
 * spans any gaps in that set, so it covers at least as often. Widths are medians, over the first samples that have both.
 *
 * Usage: npm run bench:profile -- [REPLICATIONS] [REPLICATIONS FOR WIDTHS] [RETURNS...]
 */
import { InnovationLaw, RandomStream } from "@effect-garch/distributions"
import { profileLikelihood } from "@effect-garch/estimators/profileLikelihood"
import { entries } from "@effect-garch/garch-model/Coefficients"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { simulate } from "@effect-garch/garch-model/simulate"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import { profileInterval } from "@effect-garch/inference/profileInterval"
import { estimate } from "@effect-garch/pipeline/estimate"
import { infer } from "@effect-garch/pipeline/infer"
import { cutScale } from "@effect-garch/pipeline/profileIntervals"
import * as Settings from "@effect-garch/pipeline/Settings"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { printTable } from "./markdown.js"

const [replications = 1000, forWidths = 100, ...lengths] = process.argv.slice(2).map(Number)
const chiSquareCut = 3.841459

const truths: ReadonlyArray<Parameters> = [
  { omega: 0.05, alpha: [0.1], beta: [0.85] },
  { omega: 0.02, alpha: [0.05], beta: [0.93] },
  { omega: 0.2, alpha: [0.2], beta: [0.6] }
]

const median = (values: ReadonlyArray<number>): number => Float64Array.from(values).sort()[values.length >> 1]

const row = Effect.fnUntraced(function* (truth: Parameters, n: number) {
  const innovation = yield* InnovationLaw.parse("t:5")
  const tallies = entries(truth).map(([name, value]) => ({
    name,
    value,
    held: { wald: 0, profile: 0 },
    widths: { wald: [] as Array<number>, profile: [] as Array<number> }
  }))
  for (let index = 0; index < replications; index++) {
    const { returns } = yield* simulate(
      { ...truth, mu: 0.05 },
      { n, innovation, seed: RandomStream.make(0).split(index) }
    )
    const fitted = yield* estimate(returns)
    const result = yield* infer(fitted, Settings.of({}))
    const coefficients = new Map(entries<Coefficient>(result.parameters))
    for (const { name, value, held, widths } of tallies) {
      const wald = coefficients.get(name)?.interval
      const scale = cutScale(fitted, result, name)
      const profile = profileLikelihood(fitted.last, name)
      const { deviance } = yield* Work.run(() => profile.at(value, profile.estimate, true))
      held.wald += Number(wald != null && wald[0] <= value && value <= wald[1])
      held.profile += Number(deviance <= scale * chiSquareCut)
      if (index >= forWidths || !wald) continue
      const ends = yield* Work.run(() => profileInterval(fitted.last, name, { confidence: 0.95, cutScale: scale }))
      widths.wald.push(wald[1] - wald[0])
      widths.profile.push(ends ? ends[1] - ends[0] : Number.POSITIVE_INFINITY)
    }
  }
  const cell = (text: (tally: (typeof tallies)[number]) => string) => tallies.map(text).join(" / ")
  const kinds = ["wald", "profile"] as const
  return [
    cell(({ value }) => String(value)),
    String(n),
    ...kinds.map((kind) => cell(({ held }) => ((100 * held[kind]) / replications).toFixed(1))),
    ...kinds.map((kind) => cell(({ widths }) => median(widths[kind]).toPrecision(2)))
  ]
})

const cells = truths.flatMap((truth) => (lengths.length > 0 ? lengths : [250, 500, 4000]).map((n) => row(truth, n)))
printTable(
  ["ω / α / β", "Returns", "Wald covers", "Profile covers", "Wald's width", "Profile's width"],
  await Effect.runPromise(Effect.all(cells))
)
