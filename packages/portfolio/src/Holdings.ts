/** What is held, as a broker lists it, and the weights and the position that follow from it. */

import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import { mention } from "@effect-garch/support/mention"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, withRule } from "@effect-garch/support/options"
import { sumOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { quote } from "./errors.js"
import type { PortfolioWarning } from "./PortfolioWarning.js"
import { checkWeights, type Weights, weightWarnings } from "./Weights.js"

const Amount = Schema.Number.pipe(Schema.between(-1e15, 1e15), withRule("must be a number"))
const ByName = Schema.Record({ key: Schema.String, value: Amount }).pipe(
  withRule("must be a number for each of some assets")
)

/**
 * What a portfolio holds, as shares, market values and cash. A negative amount is a short position. An asset may have
 * both shares and a value, which then add up.
 */
export const Holdings = Schema.Struct({
  /** Numbers of shares, which are valued at the last price. */
  shares: Schema.optional(ByName),
  /** Market values, in money. */
  values: Schema.optional(ByName),
  /** Money that bears no risk. It is negative if borrowed. */
  cash: Schema.optional(Amount)
}).annotations(strictOptions("Holdings"))
export type Holdings = Named<typeof Holdings.Type>

/** The two ways to say what is held, and the options of risk in money. */
interface Held {
  readonly weights?: Weights | undefined
  readonly holdings?: Holdings | undefined
  readonly position?: number | undefined
  readonly units?: string | undefined
}

/** Weights that name the assets of the holdings, for use before their prices are known. */
export const namesHeld = ({ weights = "equal", holdings }: Held): Weights =>
  holdings ? { ...holdings.shares, ...holdings.values } : weights

/** Under this share of the gross value, the net value would make the weights and percentages meaninglessly large. */
const LEAST_NET = 0.1

const refuse = (reason: string) => new InvalidRiskOption({ option: "holdings", reason })

/**
 * The weights and the position. With holdings, the position is their net value, cash included, unless one is given.
 * `assets` have the prices at which shares are valued.
 */
export const valueHeld = Effect.fnUntraced(function* (
  held: Held,
  assets: ReadonlyArray<{ readonly name: string; readonly lastPrice?: { readonly close: number } | undefined }>,
  { kind }: { readonly kind: "prices" | "returns" }
) {
  const { weights = "equal", holdings, position } = held
  if (holdings === undefined) return { weights, position, warnings: weightWarnings(weights) }
  if (held.weights !== undefined) return yield* refuse(`cannot be given with ${mention("weights")}`)
  const known = assets.map(({ name }) => name)
  yield* checkWeights(namesHeld(held), known)
  const values = new Map(Object.entries(holdings.values ?? {}))
  for (const [name, shares] of Object.entries(holdings.shares ?? {})) {
    const price = kind === "prices" ? assets[known.indexOf(name)].lastPrice?.close : undefined
    if (price === undefined) {
      return yield* refuse(
        `has shares of ${quote(name)}, whose last price is not known. Give its prices, or its market value`
      )
    }
    values.set(name, (values.get(name) ?? 0) + shares * price)
  }
  const gross = sumOf(Array.from(values.values(), Math.abs))
  if (gross === 0) return yield* refuse("must hold some asset")
  const net = sumOf([...values.values()]) + (holdings.cash ?? 0)
  const whole = net > LEAST_NET * gross ? net : gross
  const inMoney = kind === "prices" || held.units !== undefined || position !== undefined
  const warnings: Array<PortfolioWarning> = []
  if (whole !== net) {
    const message =
      "The holdings are worth little or nothing net, so weights and percentages are of their gross value, long plus short. Figures in money do not depend on that."
    warnings.push({ _tag: "WeightsNotOne", message, value: net / gross })
  }
  if (!inMoney) {
    const message = `The holdings gave only weights, since risk in money needs to know what the returns are. Say so with ${mention("units")}.`
    warnings.push({ _tag: "UnusedInput", message })
  }
  return {
    weights: Object.fromEntries(Array.from(values, ([name, value]) => [name, value / whole])),
    position: position ?? (inMoney ? whole : undefined),
    warnings
  }
})
