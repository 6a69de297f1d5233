/**
 * Checks the search, and so every rule by which it skips starts, against a wide multistart. Both steps of the default
 * fit are checked, on windows of the benchmarks' stocks, and so is that no nested model has a higher Gaussian maximum.
 *
 * Usage: npm run bench:search -- [WINDOWS OF EACH LENGTH] [MODEL...]
 */
import { solution } from "@effect-garch/estimators/internal/problem/Solution"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { estimate } from "@effect-garch/pipeline/estimate"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { table } from "@effect-garch/report/text/Text"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { hasRealStocks, windows } from "./panels.js"
import { wideSearch } from "./wideSearch.js"

/** Each model, followed by some that are nested in it. */
const models: Readonly<Record<string, ReadonlyArray<FitConfig>>> = {
  garch: [{}, { q: 0 }],
  gjr: [{ model: "gjr" }, {}],
  "1,2": [{ q: 2 }, {}],
  "2,2": [{ p: 2, q: 2 }, { q: 2 }, { p: 2 }, { p: 2, q: 0 }],
  "3,3": [
    { p: 3, q: 3 },
    { p: 2, q: 3 },
    { p: 3, q: 2 },
    { p: 3, q: 0 }
  ],
  egarch: [{ model: "egarch" }],
  aparch: [{ model: "aparch" }, { model: "aparch", power: 1 }, { model: "aparch", power: 2 }],
  component: [{ model: "component" }],
  nagarch: [{ model: "nagarch" }, {}]
}
const [count = "300", ...chosen] = process.argv.slice(2)

/** A shortfall in log-likelihood above this is a miss. */
const tolerance = 0.01

const shortfallOf = (step: Qmle): number => {
  const [best] = Effect.runSync(Work.run(() => wideSearch(step[solution].problem)))
  const standardized = step.logLikelihood + step.residuals.length * Math.log(step.series.unit)
  return Math.max(0, (best?.value ?? standardized) - standardized)
}

const check = (name: string, length: number): Array<string> => {
  const [config, ...nested] = models[name]
  const shortfalls: Array<number> = []
  let [failed, belowNested, passes] = [0, 0, 0]
  for (const returns of windows(length, length === 4000 ? Math.min(30, Math.ceil(Number(count) / 6)) : Number(count))) {
    const attempt = (each: FitConfig) => Either.getOrUndefined(Effect.runSync(Effect.either(estimate(returns, each))))
    const fitted = attempt(config)
    if (fitted === undefined) {
      failed++
      continue
    }
    for (const step of [fitted.first, fitted.last]) {
      shortfalls.push(shortfallOf(step))
      passes += step.convergence.evaluations
    }
    const leads = nested.map(
      (inner) => (attempt({ ...inner, method: "gaussian" })?.logLikelihood ?? Number.NaN) - fitted.first.logLikelihood
    )
    belowNested += Number(leads.some((lead) => lead > tolerance))
  }
  const missed = shortfalls.filter((each) => each > tolerance).length
  const worst = Math.max(...shortfalls).toFixed(2)
  return [
    name,
    length,
    shortfalls.length,
    missed,
    worst,
    belowNested,
    failed,
    (passes / shortfalls.length).toFixed(1)
  ].map(String)
}

const rows = (chosen.length > 0 ? chosen : Object.keys(models)).flatMap((name) =>
  [250, 500, 1000, 4000].map((length) => check(name, length))
)
console.log(`30 ${hasRealStocks ? "real" : "simulated"} stocks\n`)
console.log(table([["Model", "Returns", "Searches", "Missed", "Worst", "Below nested", "Failed", "Passes"], ...rows]))
