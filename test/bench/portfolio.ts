/** The time and memory of a portfolio's fit and forecast, beside its assets' single fits. Each size has a process of its own. */
import { execFileSync } from "node:child_process"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import type * as Pipeline from "@effect-garch/pipeline"
import type * as Portfolio from "@effect-garch/portfolio"
import * as Effect from "effect/Effect"

const DAYS = 2500

const built = (workspace: string) => import(new URL(`../../dist/${workspace}/index.js`, import.meta.url).href)

/** GARCH(1,1) returns with t(6) shocks, which share a factor whose loadings drift together. */
const simulate = (count: number): Array<Portfolio.Asset> => {
  const random = RandomStream.make(count)
  const heavy = () => random.normal() / Math.sqrt(-Math.log(random.uniform() * random.uniform() * random.uniform()) / 2)
  let drift = 0
  const market = Array.from({ length: DAYS }, () => {
    drift = 0.99 * drift + 0.05 * random.normal()
    return Math.exp(drift) * heavy()
  })
  return Array.from({ length: count }, (_, i) => {
    const loading = 0.4 + 0.6 * random.uniform()
    let variance = 1
    const returns = Float64Array.from(market, (common) => {
      const value = (Math.sqrt(variance) * (loading * common + heavy())) / Math.hypot(1, 1.15 * loading)
      variance = 0.03 + 0.07 * value ** 2 + 0.9 * variance
      return value
    })
    return { name: `asset ${i}`, returns }
  })
}

const timed = <A, E>(work: Effect.Effect<A, E>) => {
  const began = process.cpuUsage()
  const result = Effect.runSync(work)
  const { user, system } = process.cpuUsage(began)
  return { result, seconds: (user + system) / 1e6 }
}

const measure = async (count: number): Promise<string> => {
  const pipeline: typeof Pipeline = await built("pipeline")
  const portfolio: typeof Portfolio = await built("portfolio")
  const assets = simulate(count)
  const singles = (some: ReadonlyArray<Portfolio.Asset>) =>
    Effect.forEach(some, ({ returns }) => pipeline.fit(returns), { discard: true })
  // Both are timed once the code is compiled.
  timed(Effect.repeatN(portfolio.fit(assets.slice(0, 25)), 3))
  const before = process.memoryUsage.rss()
  const alone = timed(singles(assets)).seconds
  const whole = timed(portfolio.fit(assets))
  const ahead = timed(portfolio.forecast(whole.result)).seconds
  const peak = 1024 * process.resourceUsage().maxRSS
  const seconds = [alone, whole.seconds].map((value) => `${value.toFixed(2)} s`)
  const memory = `${(peak / 1e6).toFixed(0)} MB (${((peak - before) / 1e6).toFixed(0)} above the start)`
  return `| ${[count, ...seconds, (whole.seconds / alone).toFixed(1), `${ahead.toFixed(1)} s`, memory].join(" | ")} |`
}

const [size] = process.argv.slice(2)
if (size !== undefined) console.log(await measure(Number(size)))
else {
  console.log(
    "| Assets | Single fits | Whole fit | Ratio | Forecast | Peak memory |\n| --- | --- | --- | --- | --- | --- |"
  )
  for (const count of ["25", "100", "500"]) {
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], count], { stdio: "inherit" })
  }
}
