/**
 * How often the intervals of a factor and a shift cover the truth, and how often a dummy with no effect is found to have
 * one. `tsx test/bench/dummies.ts coverage|size [replications]`
 */
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { estimate, fit } from "@effect-garch/pipeline"
import { likelihoodRatioTest } from "@effect-garch/pipeline/rareEvents"
import { periodsBehind } from "@effect-garch/pipeline/sameDay"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"

const [task = "coverage", count = "500"] = process.argv.slice(2)
const laws = ["t:5", "skew-t:5,-0.4"]
const options = { factor: "varianceFactor", shift: "varianceShift" } as const

interface Design {
  readonly label: string
  readonly kind: keyof typeof options
  readonly n: number
  readonly truth: number
  readonly x: (t: number) => number
}

/** GARCH(1,1) with ω, α and β of 0.05, 0.1 and 0.85, written out so that it shares no code with the estimator. */
const simulate = ({ kind, n, truth, x }: Design, shocks: Float64Array) => {
  const burnIn = shocks.length - n
  let [level, last] = [1, 0]
  const returns = shocks.map((shock, i) => {
    const effect = i < burnIn ? 0 : truth * x(i - burnIn)
    level = 0.05 + (kind === "shift" ? effect : 0) + 0.1 * last * last + 0.85 * level
    last = Math.sqrt(level) * shock
    return 0.03 + last * (kind === "factor" ? Math.exp(effect / 2) : 1)
  })
  return { returns: returns.subarray(burnIn), regressors: { x: Float64Array.from({ length: n }, (_, t) => x(t)) } }
}

const weekly = (t: number) => Number(t % 5 === 0)
const signed = (t: number) => Math.sin(t / 3) * Math.cos(t / 50)
const kinds = ["factor", "shift"] as const

const coverage: ReadonlyArray<Design> = [
  { label: "Factor, one day in five", kind: "factor", n: 4000, truth: 0.4, x: weekly },
  { label: "Factor, a step", kind: "factor", n: 4000, truth: -0.7, x: (t) => Number(t >= 2000) },
  { label: "Factor, signed", kind: "factor", n: 4000, truth: 0.5, x: signed },
  { label: "Shift, one day in five", kind: "shift", n: 4000, truth: 0.2, x: weekly },
  { label: "Shift, a step", kind: "shift", n: 4000, truth: 0.05, x: (t) => Number(t >= 2000) }
]

const dummies = {
  "1 day": (t: number) => Number(t === 1000),
  "5 days": (t: number) => Number(t % 400 === 200),
  "20 days in a row": (t: number) => Number(t >= 1000 && t < 1020)
}
const size = kinds.flatMap((kind) =>
  Object.entries(dummies).map(([label, x]): Design => ({ label: `${kind}, ${label}`, kind, n: 2000, truth: 0, x }))
)

type Sample = ReturnType<typeof simulate>

const covers = ({ kind, truth }: Design, sample: Sample) =>
  Effect.map(fit(sample, { [options[kind]]: "x" }), ({ parameters }) => {
    const interval = parameters[kind]?.[0].interval
    return interval ? interval[0] <= truth && truth <= interval[1] : null
  })

/** The test that `fit` reports for a rare dummy, without the time that its intervals take. */
const rejects = ({ kind }: Design, sample: Sample) =>
  estimate(sample, { [options[kind]]: "x" }).pipe(
    Effect.flatMap((fitted) => Work.run(() => likelihoodRatioTest(fitted.last, periodsBehind(fitted)[0]))),
    Effect.map((pValue) => (pValue === null ? null : pValue < 0.05))
  )

/** The share among the fits that give a verdict, and how many do not. */
const measure = (design: Design, law: InnovationLaw.InnovationLaw): string => {
  const verdicts = Array.from({ length: Number(count) }, (_, seed) => {
    const sample = simulate(design, law.sample(RandomStream.make(seed), design.n + 500))
    const verdict = task === "size" ? Effect.option(rejects(design, sample)) : Effect.option(covers(design, sample))
    return Option.getOrNull(Effect.runSync(verdict))
  })
  const given = verdicts.filter((verdict) => verdict !== null)
  const lacking = given.length < verdicts.length ? ` (${verdicts.length - given.length} without)` : ""
  return `${((100 * given.filter(Boolean).length) / given.length).toFixed(1)}%${lacking}`
}

console.log(`| ${task === "size" ? "Rejected at 5%" : "Covered at 95%"} | ${laws.join(" | ")} |`)
for (const design of task === "size" ? size : coverage) {
  const shares = laws.map((law) => measure(design, Effect.runSync(InnovationLaw.parse(law))))
  console.log(`| ${design.label} | ${shares.join(" | ")} |`)
}
