/** Coefficients that are held at values of the user's, in the user's units. */
import { mention } from "@effect-garch/support/mention"
import type { Fault } from "@effect-garch/support/options"
import type { MeanModel } from "./MeanModel.js"
import type { VarianceModel } from "./VarianceModel.js"

export type FixedValues = Readonly<Record<string, number>>

/** The only entry of a list may go by the list's name, as `beta` does for `beta1`. */
const fullName = (name: string, names: ReadonlyArray<string>): string =>
  names.includes(`${name}1`) && !names.includes(`${name}2`) ? `${name}1` : name

export const withFullNames = (fix: FixedValues, names: ReadonlyArray<string>): FixedValues =>
  Object.fromEntries(Object.entries(fix).map(([name, value]) => [fullName(name, names), value]))

/** What is no coefficient, and is held by an option of its own. */
const heldBy = new Map([
  ["delta", mention("power")],
  ["eta", mention("eta")],
  ["shape", mention("likelihood", "t:5")],
  ["skew", mention("likelihood", "skew-t:7,-0.2")]
])

const faultOfNames = (fix: FixedValues, names: ReadonlyArray<string>): string | undefined => {
  const given = Object.keys(fix)
  const full = given.map((name) => fullName(name, names))
  const repeated = full.find((name, i) => full.indexOf(name) < i)
  if (repeated) return `gives ${repeated} more than once`
  const stranger = given.find((_, i) => !names.includes(full[i]))
  if (stranger === undefined) return undefined
  const advice = heldBy.has(stranger) ? `. To set ${stranger}, use ${heldBy.get(stranger)}` : ""
  return `names ${JSON.stringify(stranger)}, but this model's coefficients are ${names.join(", ")}${advice}`
}

/** Whether the names are the model's, and the values break no rule by themselves. The free coefficients are NaN here. */
export const findFixConflict = (variance: VarianceModel, mean: MeanModel, fix: FixedValues): Fault | undefined => {
  const names = [...mean.names, ...variance.names]
  const ofNames = faultOfNames(fix, names)
  if (ofNames) return { option: "fix", reason: ofNames }
  const values = withFullNames(fix, names)
  const [theta, ofMean] = [variance, mean].map(({ names }) => names.map((name) => values[name] ?? Number.NaN))
  const { ar = [], ma = [] } = mean.split(ofMean)
  const ifAllFixed = (lags: ReadonlyArray<number>) => (lags.some(Number.isNaN) ? [] : lags)
  const rule = variance.brokenRule(theta) ?? mean.brokenRule({ ar: ifAllFixed(ar), ma: ifAllFixed(ma) })
  if (rule === undefined) return undefined
  const advice = values.omega === 0 ? `. For an exponentially weighted average, use ${mention("model", "igarch")}` : ""
  return { option: "fix", reason: `breaks a rule of the model: ${rule}${variance.equation.isIntegrated ? "" : advice}` }
}
