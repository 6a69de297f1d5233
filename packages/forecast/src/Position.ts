/** An amount of money held, and the units by which returns become gains on it. */

import { isLogarithmic, Units, wholeOf } from "@effect-garch/garch-model/LastPrice"
import { option } from "@effect-garch/support/declarations"
import { mention } from "@effect-garch/support/mention"
import type { Named } from "@effect-garch/support/Named"
import { withRule } from "@effect-garch/support/options"
import { meanSquareOf } from "@effect-garch/support/vectors"
import { TRADING_DAYS } from "@effect-garch/time/Calendar"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidRiskOption } from "./errors.js"
import type { RiskWarning } from "./RiskWarning.js"

export { isLogarithmic, Units, wholeOf }

/** The options that ask for risk in money. */
export const positionOptions = {
  position: option(
    Schema.Number.pipe(
      Schema.filter((amount) => amount !== 0 && Math.abs(amount) <= 1e18),
      withRule("must be an amount of money other than 0, negative if it is short")
    ),
    { help: "The money held, for risk in money; negative is short", placeholder: "AMOUNT", label: "Position" }
  ),
  units: option(Units, {
    help: "What the returns are, for a position, unless they come from prices",
    label: "Units of the returns",
    valueLabels: {
      "log-percent": "Log returns in percent",
      "log-decimal": "Log returns as decimals",
      "simple-percent": "Simple returns in percent",
      "simple-decimal": "Simple returns as decimals",
      points: "Points"
    }
  })
}
export type PositionOptions = { readonly position?: number | undefined; readonly units?: Units | undefined }

/** An amount of money held, with the units of the returns that apply to it. */
export const Position = Schema.Struct({ amount: Schema.Finite, units: Units })
export type Position = Named<typeof Position.Type>

/** Losses in money, which are positive. */
export const Money = Schema.Struct({ valueAtRisk: Schema.Finite, expectedShortfall: Schema.Finite })

export const isSimple = (units: Units): boolean => units.startsWith("simple")

/** The log returns in which simple ones add up. Other units add up as they are. */
export const summable = (units: Units): Units =>
  isSimple(units) ? (wholeOf(units) === 1 ? "log-decimal" : "log-percent") : units

/** The gain on each unit of money that a return brings. */
export const gainOf = (units: Units): ((value: number) => number) => {
  const whole = wholeOf(units)
  return isLogarithmic(units) ? (value) => Math.expm1(value / whole) : (value) => value / whole
}

/** The money that a position makes over some returns. */
export const profitOver = ({ amount, units }: Position, returns: Float64Array): number => {
  const [whole, compounds] = [wholeOf(units), isSimple(units)]
  let sum = 0
  for (const value of returns)
    sum += (compounds ? 1 + sum : 1) * Math.max(value / whole, compounds ? -1 : Number.NEGATIVE_INFINITY)
  return amount * (isLogarithmic(units) ? Math.expm1(sum) : sum)
}

/** 1 for a holder, and −1 for a short seller. */
export const sideOf = (position: Position | undefined): number => Math.sign(position?.amount ?? 1)

/** What the returns were made from, as a file's `Series` and a fit's `data` tell it. */
export interface Content {
  readonly kind?: "prices" | "returns" | null | undefined
  readonly differenced?: true | undefined
}

/** Bare returns tell nothing. */
export const contentIn = (observations: object = {}): Content => {
  const { kind, differenced }: Content = observations
  return { ...(kind && { kind }), ...(differenced && { differenced }) }
}

/** What is known of the returns. */
export interface Evidence extends Content {
  readonly returns: Float64Array
  readonly periodsPerYear: number | null
}

/** Few assets have a yearly volatility under 1%, or over 300%. */
const yearlyVolatility = { leastInPercent: 1, mostInDecimals: 3 }

export const likelyScales = ({ returns, periodsPerYear }: Evidence): Array<"percent" | "decimal"> => {
  const meanSquare = meanSquareOf(returns)
  const yearly = Math.sqrt(meanSquare * (periodsPerYear ?? TRADING_DAYS))
  if (yearly < yearlyVolatility.leastInPercent) return ["decimal"]
  return yearly > yearlyVolatility.mostInDecimals ? ["percent"] : ["percent", "decimal"]
}

const scaleNames = { percent: "percent", decimal: "decimals" }

const askForUnits = (evidence: Evidence): string => {
  const scales = likelyScales(evidence)
  const choices = scales.map((scale) => {
    const hundred = scale === "percent" ? "100*" : ""
    return `${mention("units", `log-${scale}`)} if they are ${hundred}log(P1/P0), or ${mention("units", `simple-${scale}`)} if they are ${hundred}(P1-P0)/P0`
  })
  const size = scales.length === 1 ? `they are ${scaleNames[scales[0]]}` : "they could be percent or decimals"
  return `is needed to turn returns into money, since nothing says whether they are log or simple. By their size ${size}: pass ${choices.join("; or ")}`
}

const askForPoints = `must be points for changes in a level, which are no share of the money held. Pass ${mention("units", "points")}, with the money that a rise of 1 in the level makes as the position`

/** The units in which a position's returns are, or why they cannot be as given. */
const unitsOf = (given: Units | undefined, evidence: Evidence): Units | { readonly reason: string } => {
  if (evidence.kind === "prices") {
    const reason = `cannot be points for prices, whose returns are relative. For changes in points, pass ${mention("input", "levels")} too`
    return given === "points" ? { reason } : "log-percent"
  }
  if (evidence.differenced) return given === "points" ? given : { reason: askForPoints }
  if (given === undefined) return { reason: askForUnits(evidence) }
  const beyondRuin = isSimple(given) ? evidence.returns.find((value) => value < -wholeOf(given)) : undefined
  if (beyondRuin === undefined) return given
  return {
    reason: `cannot be ${given}: a return of ${Number(beyondRuin.toPrecision(4))} would lose more than everything`
  }
}

const doubtsOver = (units: Units, evidence: Evidence): Array<RiskWarning> => {
  const scales = likelyScales(evidence)
  if (evidence.kind === "prices" || units === "points" || scales.some((scale) => units.endsWith(scale))) return []
  const message = `The returns were taken as ${units}, but by their size they are ${scaleNames[scales[0]]}. If so, the money is wrong about a hundredfold.`
  return [{ _tag: "DoubtfulUnits", message }]
}

/** The position that the options ask for, if any. Units are never guessed: those in doubt are an error that asks. */
export const positionOf = (
  { position: amount, units: given }: PositionOptions,
  evidence: () => Evidence
): Effect.Effect<{ readonly position?: Position; readonly warnings: Array<RiskWarning> }, InvalidRiskOption> => {
  const refuse = (reason: string) => new InvalidRiskOption({ option: "units", reason })
  if (amount === undefined)
    return given === undefined ? Effect.succeed({ warnings: [] }) : refuse("applies only with a position")
  const known = evidence()
  const units = unitsOf(given, known)
  if (typeof units === "object") return refuse(units.reason)
  return Effect.succeed({ position: { amount, units }, warnings: doubtsOver(units, known) })
}
