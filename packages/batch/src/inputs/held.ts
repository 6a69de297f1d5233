/** From weights or holdings as they were read to the options of a portfolio. */

import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import type { Holdings } from "@effect-garch/market-data/holdings"
import { RepeatedAsset } from "@effect-garch/portfolio/errors"
import type { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import { sumOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"

/** A rule for the weights, or the amount of each asset. */
export type Held = "equal" | "minimum-variance" | Holdings

/** Lots of one asset add up, but a repeated weight is a mistake. */
export const checkHoldings = (table: Holdings): Effect.Effect<Holdings, RepeatedAsset | InvalidRiskOption> => {
  const names = table.lines.flatMap(({ name, mayBeCash }) => (table.measure === "weight" && !mayBeCash ? name : []))
  const repeated = names.find((name, at) => names.indexOf(name) < at)
  if (repeated !== undefined) return new RepeatedAsset({ asset: repeated })
  return table.lines.every(({ amount }) => amount === 0)
    ? new InvalidRiskOption({ option: "weights", reason: "must give some asset a weight other than 0" })
    : Effect.succeed(table)
}

const totalsOf = (pairs: ReadonlyArray<readonly [name: string, amount: number]>): Record<string, number> => {
  const totals = new Map<string, number>()
  for (const [name, amount] of pairs) totals.set(name, (totals.get(name) ?? 0) + amount)
  return Object.fromEntries(totals)
}

/** Rounded weights of a whole portfolio sum to within this of 1. */
const ROUNDING = 0.02

/**
 * The library's option for what was read, and notes on it. A line that may be cash is cash unless it is one of the
 * `assets`. Those that have no line, such as a benchmark, are held at 0.
 */
export const heldOf = (
  given: Held,
  assets: ReadonlyArray<string>
): { readonly held: Pick<PortfolioConfig, "weights" | "holdings">; readonly notes: ReadonlyArray<string> } => {
  if (typeof given === "string") return { held: { weights: given }, notes: [] }
  const { measure, lines } = given
  const inCash = lines.filter(({ name, mayBeCash }) => mayBeCash && !assets.includes(name))
  const notes = [...given.assumptions, ...inCash.map(({ name }) => `Took ${JSON.stringify(name)} for cash.`)]
  const amounts = (scale = 1) =>
    totalsOf([
      ...assets.map((name) => [name, 0] as const),
      ...lines.filter((line) => !inCash.includes(line)).map(({ name, amount }) => [name, scale * amount] as const)
    ])
  const cash = sumOf(inCash.map(({ amount, value = amount }) => value))
  if (measure !== "weight")
    return { held: { holdings: { [measure === "shares" ? "shares" : "values"]: amounts(), cash } }, notes }
  // Beside weights, market values tell the size of the whole.
  const weighted = lines.filter(({ amount }) => amount !== 0)
  const weight = sumOf(weighted.map(({ amount }) => amount))
  const whole = sumOf(weighted.map(({ value = Number.NaN }) => value)) / weight
  if (!(whole > 0 && Math.abs(weight - 1) < ROUNDING)) return { held: { weights: amounts() }, notes }
  const values = amounts(whole)
  const rest = whole - sumOf(Object.values(values))
  return { held: { holdings: { values, cash: Math.abs(rest) < 1e-9 * whole ? 0 : rest } }, notes }
}
