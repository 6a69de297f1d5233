/** The time and memory of the default fit on very long simulated series. */
import * as Effect from "effect/Effect"
import { InnovationLaw } from "effect-garch/distributions"
import { simulate } from "effect-garch/garch-model"
import { printTable } from "../markdown.js"
import { fitTime } from "../panels.js"
import { inTurns } from "../timing.js"

const longest = 1_000_000
const innovation = Effect.runSync(InnovationLaw.parse("t:6"))
const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: longest, innovation }))
const nanosecondsEach = (n: number, budget: number): number => (1e6 * fitTime([returns.subarray(0, n)], {}, budget)) / n

nanosecondsEach(5000, 500)
const before = process.memoryUsage.rss()
nanosecondsEach(longest, 0)
const bytes = (1024 * process.resourceUsage().maxRSS - before) / longest

const [short, long] = inTurns(3, [() => nanosecondsEach(longest / 10, 400), () => nanosecondsEach(longest, 400)])

printTable(
  ["The default fit", "Nanoseconds a return", "Bytes a return, at the peak"],
  [
    ["100,000 returns", short, ""],
    ["1,000,000 returns", long, bytes]
  ]
)
