/** The time and memory of the default fit on very long series, in a process of its own so that its peak is its own. */
import * as Effect from "effect/Effect"
import { fit } from "effect-garch"
import { InnovationLaw } from "effect-garch/distributions"
import { simulate } from "effect-garch/garch-model"
import { median, repeatFor } from "./timing.js"

const innovation = Effect.runSync(InnovationLaw.parse("t:6"))
const simulation = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1_000_000, innovation }))
const fitFirst = (n: number) => Effect.runSync(fit(simulation.returns.subarray(0, n)))

repeatFor(500, () => fitFirst(5000))
const before = process.memoryUsage.rss()
fitFirst(1_000_000)
const bytes = (1024 * process.resourceUsage().maxRSS - before) / 1e6

const rounds = Array.from({ length: 5 }, () =>
  [100_000, 1_000_000].map((n) => (1e6 * median(repeatFor(400, () => fitFirst(n)))) / n)
)
const [short, long] = [0, 1].map((i) => median(rounds.map((round) => round[i])))
console.log(
  `100,000 returns take ${short.toFixed(0)} ns a point, and 1,000,000 take ${long.toFixed(0)}: ${(long / short).toFixed(2)} times as much (target at most 1.5).`
)
console.log(`Fitting 1,000,000 raises peak memory by ${bytes.toFixed(0)} bytes a point (target under 100).`)
