import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { firstFault, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Cursor } from "./Cursor.js"
import * as Parameters from "./Parameters.js"
import * as Recursion from "./Recursion.js"
import * as Stationarity from "./Stationarity.js"
import { sameDayOptions } from "./sameDay.js"

const maxLength = 20_000_000

const Options = Schema.Struct({
  n: wholeNumber(1, maxLength),
  burnIn: Schema.optional(wholeNumber(0, maxLength)),
  seed: Schema.optional(Schema.Union(Schema.Finite, Schema.Object).pipe(withRule("must be a number or a stream"))),
  innovation: Schema.optional(Schema.Object.pipe(withRule("must be an InnovationLaw")))
})

/** The options of `simulate`, such as the length, the seed and the distribution of the shocks. */
export interface SimulationOptions {
  /** The number of returns, at most 20 million. */
  readonly n: number
  /** The law of the shocks, Gaussian by default. */
  readonly innovation?: InnovationLaw.InnovationLaw | undefined
  /** A seed, 0 by default, or a stream, which the simulation advances. */
  readonly seed?: number | RandomStream.RandomStream | undefined
  /** The number of steps run and thrown away first, 1,000 by default. */
  readonly burnIn?: number | undefined
}

/** Simulated returns with their true conditional volatilities. */
export interface Simulation {
  readonly returns: Float64Array
  readonly volatilities: Float64Array
}

/** An option of `simulate` is unknown or out of range. Correct the `option` as `reason` says. */
export class InvalidSimulation extends Schema.TaggedError<InvalidSimulation>()("InvalidSimulation", {
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The simulation's "${this.option}" ${this.reason}.`
  }
}

/** The simulated variance grew past the largest number, because the parameters are explosive. Lower α or β. */
export class ExplosiveProcess extends Schema.TaggedError<ExplosiveProcess>()("ExplosiveProcess", {
  step: Schema.Int
}) {
  override get message(): string {
    return `The variance overflowed after ${this.step} steps: these parameters are explosive. Lower alpha or beta.`
  }
}

const findFault = firstFault(Options)
const drawsPerSlice = 16_384

/** Fills `simulation` with the steps that follow the burn-in. Returns the step at which it overflowed, if any. */
function* generate(
  parameters: Parameters.Parameters,
  draw: (n: number) => Float64Array,
  burnIn: number,
  { returns, volatilities }: Simulation
): Work.Work<number | undefined> {
  const start = Stationarity.of(parameters, 0.5).longRunVariance ?? Parameters.toScaleForm(parameters).sigma ** 2
  const cursor = new Cursor(parameters, Recursion.initial(parameters, start))
  const advance = (from: number, innovations: Float64Array): number | undefined => {
    for (let i = 0, t = from; i < innovations.length; i++, t++) {
      const volatility = Math.sqrt(cursor.variance)
      if (!Number.isFinite(volatility)) return t + burnIn
      const shock = volatility * innovations[i]
      const value = cursor.mean + shock
      cursor.observe(shock)
      if (t < 0) continue
      returns[t] = value
      volatilities[t] = volatility
    }
    return undefined
  }
  for (let from = -burnIn; from < returns.length; from += drawsPerSlice) {
    const overflow = advance(from, draw(Math.min(drawsPerSlice, returns.length - from)))
    if (overflow !== undefined) return overflow
    yield
  }
  return undefined
}

/**
 * Simulates any model without regressors. The same seed gives the same returns.
 *
 * @example
 * ```ts
 * import { simulate } from "effect-garch/garch-model"
 *
 * const simulation = simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 4000, seed: 1 })
 * ```
 */
export const simulate = Effect.fn("simulate")(function* (
  parameters: Parameters.Parameters,
  options: SimulationOptions
) {
  yield* Parameters.validate(parameters)
  const key = (["xi", ...Object.values(sameDayOptions)] as const).find((key) => parameters[key]?.length)
  if (key !== undefined) {
    return yield* new Parameters.InvalidParameters({
      reason: `${key} needs regressors, which a simulation does not have`
    })
  }
  if (Parameters.toScaleForm(parameters).sigma === 0) {
    return yield* new Parameters.InvalidParameters({ reason: "with an omega of 0 a simulated variance dies out" })
  }
  const fault = findFault(options)
  if (fault !== undefined) return yield* new InvalidSimulation(fault)
  const { n, innovation = InnovationLaw.gaussian, seed = 0, burnIn = 1000 } = options
  const stream = typeof seed === "number" ? RandomStream.make(seed) : seed
  const simulation: Simulation = { returns: new Float64Array(n), volatilities: new Float64Array(n) }
  const step = yield* Work.run(() =>
    generate(parameters, (count) => innovation.sample(stream, count), burnIn, simulation)
  )
  return step === undefined ? simulation : yield* new ExplosiveProcess({ step })
})
