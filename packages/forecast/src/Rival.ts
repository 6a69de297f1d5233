/** What a backtest is compared with. */
import { equationNamed, names } from "@effect-garch/garch-model/equations/registry"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { readNumber } from "@effect-garch/support/declarations"
import { firstFault, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { InvalidRiskOption } from "./errors.js"

export const Rivals = Schema.Array(
  Schema.Union(Schema.String, Schema.Struct({ name: Schema.String, fit: FitConfig }))
).pipe(Schema.maxItems(30), withRule("must list at most 30 rivals, each a name such as gjr, or { name, fit }"))

/** A model to fit, or RiskMetrics' moving average with its decay. */
export type Rival = { readonly name: string } & ({ readonly fit: FitConfig } | { readonly decay: number })

const RISKMETRICS_DECAY = 0.94

const findFault = firstFault(FitConfig)

const toNumber = (text: string): number | undefined => (/^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : undefined)

const switches = new Map([true, false].map((value) => [String(value), value]))

/** `max-persistence=0.99` and the like, as keys of a `FitConfig`. A repeated key gives a list, and `fix=beta=0.9` a record. */
const parseOptions = (texts: ReadonlyArray<string>): Record<string, unknown> => {
  const options = new Map<string, unknown>()
  for (const text of texts) {
    const key = text.slice(0, text.indexOf("=")).replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase())
    const written = text.slice(text.indexOf("=") + 1)
    const [name, number = ""] = written.split("=")
    const value = key === "varianceRegressor" ? written : (switches.get(written) ?? toNumber(written) ?? written)
    if (key === "fix") options.set(key, Object.assign({}, options.get(key), { [name]: readNumber(number) ?? number }))
    else options.set(key, options.has(key) ? [options.get(key), value].flat() : value)
  }
  return Object.fromEntries(options)
}

/** Its own options over the main model's, less those of the latter that do not go with them. */
const inherit = (main: Readonly<Record<string, unknown>>, own: Readonly<Record<string, unknown>>): object => {
  const key = findFault({ ...main, ...own })?.option
  return key !== undefined && Object.hasOwn(main, key) && !Object.hasOwn(own, key)
    ? inherit(Struct.omit(main, key), own)
    : { ...main, ...own }
}

/** Another equation keeps the main model's method but not its restrictions, and another method keeps its equation. */
const parse = (name: string, main: FitConfig): Effect.Effect<Rival, InvalidRiskOption> => {
  const refuse = (reason: string) =>
    new InvalidRiskOption({ option: "compare", reason: `cannot be "${name}": ${reason}` })
  const [head, ...options] = name.split(/:(?=[A-Za-z-]+=)/)
  const [kind, ...rest] = head.split(":")
  const detail = rest.join(":") || undefined
  if (kind === "ewma") {
    const decay = detail === undefined ? RISKMETRICS_DECAY : (toNumber(detail) ?? 0)
    return decay >= 0.5 && decay < 1 && options.length === 0
      ? Effect.succeed({ name, decay })
      : refuse("it takes only a decay from 0.5 to under 1, as in ewma:0.97")
  }
  const isEquation = equationNamed(kind) !== undefined
  const own = {
    [isEquation ? "model" : "method"]: kind,
    ...(detail && { likelihood: detail }),
    ...parseOptions(options)
  }
  const fit = isEquation
    ? inherit(Struct.omit(main, "power", "fix", "targetVariance", "unrestricted"), own)
    : inherit(Struct.omit(main, "likelihood", "covariance", "pool", "firstStep", "eta"), own)
  const fault = findFault(fit)
  if (fault === undefined) return Effect.succeed({ name, fit })
  const others = fault.option === "method" && !isEquation ? `. A rival may also be ewma, ${names.join(", ")}` : ""
  return refuse(`its ${fault.option} ${fault.reason}${others}`)
}

/** The rivals of a backtest's configuration. */
export const rivalsOf = (config: {
  readonly compare?: typeof Rivals.Type | undefined
  readonly fit?: FitConfig | undefined
}): Effect.Effect<Array<Rival>, InvalidRiskOption> =>
  Effect.forEach(config.compare ?? [], (rival) =>
    typeof rival === "string" ? parse(rival, config.fit ?? {}) : Effect.succeed(rival)
  )

/** The main model's configuration and each rival's. One that is not valid is left for `backtest` to refuse. */
export const fitsOf = (config: Parameters<typeof rivalsOf>[0]): Array<FitConfig> => [
  config.fit ?? {},
  ...Effect.runSync(Effect.orElseSucceed(rivalsOf(config), () => [])).flatMap((rival) =>
    "fit" in rival ? rival.fit : []
  )
]
