import { familyOf, roundedValuesOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { entries, meanKeys } from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Model from "@effect-garch/garch-model/Model"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Coefficient, UsualForm } from "@effect-garch/inference/Coefficient"
import { shapeEntries } from "@effect-garch/inference/shapeEntries"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { mention } from "@effect-garch/support/mention"
import { describeEta } from "./describeEta.js"
import { describeSameDay, whereZero } from "./describeSameDay.js"
import { shownWithFit } from "./shownWarnings.js"
import * as Text from "./Text.js"

/** The model with its mean, which the label names already unless it is constant. */
export const describeModel = (model: Model.Model): string => {
  const fixed = model.mean === "constant" ? "" : " with mu fixed at 0"
  return (
    Model.label(model) +
    (!MeanModel.isConstant(MeanModel.of(model))
      ? fixed
      : ` ${Model.label(model).includes(" with ") ? "and" : "with"} a ${model.mean} mean`)
  )
}

export const describeData = ({ n, column, kind, differenced, firstDate, lastDate }: FitResult["data"]): string => {
  const name = typeof column === "string" ? `"${column}"` : `column ${column}`
  const source = column === null ? "" : kind === "prices" ? ` from prices in ${name}` : ` in ${name}`
  return `${Text.count(n)} ${differenced ? "changes" : "returns"}${source}${firstDate === null ? "" : `, ${firstDate} to ${lastDate}`}`
}

export const describeLikelihood = (spec: QuasiLikelihood.Spec): string => {
  const label = QuasiLikelihood.label(spec)
  const description = familyOf(spec)?.describe(...roundedValuesOf(spec))
  if (description) return spec.shape === null ? description : `${description} (${label})`
  if (spec.family !== "mixture") return label
  return `mixture of ${spec.components.map(({ likelihood }) => QuasiLikelihood.label(likelihood)).join(", ")}`
}

/** Each coefficient under the name that tables give it: `alpha`, or `alpha1` and `alpha2` where there are several. */
export const named = (parameters: UsualForm, withMean: boolean): Array<[string, Coefficient]> => {
  const all = entries<Coefficient>(withMean ? parameters : { ...parameters, mu: undefined })
  const isAlone = (name: string): boolean => !all.some(([other]) => other === name.replace(/1$/, "2"))
  return all.map(([name, coefficient]) => [
    /[a-z]1$/.test(name) && isAlone(name) ? name.slice(0, -1) : name,
    coefficient
  ])
}

const spoilErrors = ["HeavyTails", "CancellingRoots", "UnitRoot"]

/** Whether a warning with one of these tags is about the parameter that tables call `name`. */
const isDoubted = ({ warnings }: FitResult, name: string, tags: ReadonlyArray<string>): boolean =>
  warnings.some(
    ({ _tag, parameters = [] }) => tags.includes(_tag) && [name, `${name}1`].some((own) => parameters.includes(own))
  )

/** The mark after each standard error that heavy tails may make invalid, and the note that explains it. */
export const heavyTailMarks = (result: FitResult) => {
  const tailIndex = result.warnings.find(({ _tag }) => _tag === "HeavyTails")?.value
  const mark = (isAffected: boolean, { standardError }: Coefficient): string =>
    tailIndex !== undefined && isAffected && standardError !== null ? "*" : ""
  return {
    own: (name: string, coefficient: Coefficient) => mark(isDoubted(result, name, ["HeavyTails"]), coefficient),
    // The first step needs a fourth moment for the whole variance equation, but not for the mean.
    firstStep: (name: string, coefficient: Coefficient) =>
      mark(!meanKeys.some((key) => key === name.replace(/\d+$/, "")), coefficient),
    note: `* Unreliable under tails this heavy: the tail index is ${tailIndex?.toFixed(2)}, under 4.`
  }
}

const estimates = (result: FitResult, intervals: boolean): string => {
  const { model, parameters, firstStep, confidence } = result
  const verdict = (name: string, { interval, pValue }: Coefficient): Array<string> =>
    intervals
      ? (interval ?? [null, null]).map((end) => Text.significant(end))
      : [Text.pValue(isDoubted(result, name, spoilErrors) ? null : pValue)]
  const verdictHeader = intervals ? [`${Text.level(confidence)} from`, "to"] : ["p-value"]
  // Intervals need the room that otherwise sets the two fits apart.
  const gap = intervals ? "" : "     "
  const withMean = model.mean === "constant"
  const first = !methodOf(result).hasFirstStep ? undefined : named(firstStep.parameters, withMean)
  const firstName = firstStep.likelihood.family === "gaussian" ? "Gaussian" : "First step"
  const marks = heavyTailMarks(result)
  const cells = ({ estimate, standardError }: Coefficient, mark = "") => [
    Text.significant(estimate),
    Text.significant(standardError, 3) + mark
  ]
  const table = Text.table([
    [gap + gap, "Estimate", "Std. error", ...verdictHeader, ...(first ? [gap + firstName, "Std. error"] : [])],
    ...named(parameters, withMean).map(([name, coefficient], i) => [
      name,
      ...cells(coefficient, marks.own(name, coefficient)),
      ...verdict(name, coefficient),
      ...(first ? cells(first[i][1], marks.firstStep(...first[i])) : [])
    ]),
    // A shape of 0 is no hypothesis, but a skew of 0 is.
    ...shapeEntries(result).map(([name, each]) => [
      name,
      ...cells(each),
      ...(intervals || name === "skew" ? verdict(name, each) : [])
    ])
  ])
  return table.includes("*") ? `${table}\n${marks.note}` : table
}

const typicalOf = { intraday: "intraday", daily: "daily", longer: "weekly or longer" }

/** What `auto` chose, in a line. */
export const describeChoice = ({ prior, model }: Pick<FitResult, "prior" | "model">): string | undefined => {
  if (prior === undefined) return undefined
  const others = (model.regressors ?? []).filter((name) => name !== prior.regressor)
  const drivers = prior.regressor === null ? "the returns" : `${prior.regressor} and the returns`
  const idle = others.length > 0 ? `, with little weight on ${others.join(" and ")}` : ""
  return `slow and fast volatility driven by ${drivers}${idle}, shrunk towards typical ${typicalOf[prior.frequency]} values`
}

/** A penalised fit's standard errors are not the usual ones. */
const describeErrors = ({ method, covariance, interval }: FitResult): string =>
  methodOf({ method }).hasPrior
    ? "from the penalised Hessian, so they count the prior as knowledge"
    : errorKinds[covariance.kind] + (interval ? "; intervals of the variance: profile likelihood" : "")

export const describePresample = ({ model, presample }: FitResult): string =>
  typeof model.presample === "number" ? `fixed at ${Text.significant(presample)}` : model.presample

const errorKinds = { sandwich: "sandwich", theory: "theory", hessian: "inverse Hessian", opg: "outer product (OPG)" }

/** The persistence, and for GJR the weight of gamma in it, which other packages take to be 1/2. */
export const persistenceText = ({ model, stationarity: { persistence, negativeShare } }: FitResult): string =>
  persistence.toFixed(4) +
  (model.variance === "gjr" && model.regressors === undefined
    ? ` (alpha + kappa * gamma + beta, with kappa = ${negativeShare.toFixed(3)}, the falls' share of the variance)`
    : "")

export const hasLongMemory = ({ model }: FitResult): boolean =>
  VarianceModel.of(model).equation.longMemory !== undefined

export const longMemoryText =
  "a shock fades as a power of the lag, set by d, so there is no half-life or long-run variance"

const describePersistence = (result: FitResult): string => {
  const { halfLife, longRunVariance } = result.stationarity
  if (hasLongMemory(result)) return `${persistenceText(result)}: ${longMemoryText}`
  if (halfLife === null) return `${persistenceText(result)}: shocks do not die out, so there is no half-life`
  const limit =
    longRunVariance === null
      ? "no long-run variance"
      : `long-run volatility ${Text.significant(Math.sqrt(longRunVariance))}${MeanModel.of(result.model).lags > 0 ? " for the shocks" : ""}${whereZero(result)}`
  return `${persistenceText(result)}; half-life ${Text.significant(halfLife, 3)} periods; ${limit}`
}

/** The asymptotic variances of a and b are proportional to A, so their ratio is one of sample sizes too. */
export const describePrecision = ({
  method,
  model,
  efficiency,
  aggregationWeight,
  warnings
}: FitResult): string | undefined => {
  if (!methodOf({ method }).estimatesEta || !isClosedUnderScale(model)) return undefined
  // The ratio assumes independent shocks, and one outlier or a run of zeros can make it anything.
  const spoiled = ["StepsDisagree", "LikelihoodReplaced", "NoClustering"]
  if (warnings.some(({ _tag }) => spoiled.includes(_tag)))
    return "cannot be compared with a Gaussian fit's on these data"
  const { A, gaussianA, crossMoment } = efficiency
  const w = aggregationWeight ?? 1
  const ratio = gaussianA / (w * w * A + 2 * w * (1 - w) * crossMoment + (1 - w) ** 2 * gaussianA)
  if (!(Math.abs(ratio - 1) >= 0.005)) return "the same as that of a Gaussian fit"
  const doubt = warnings.some(({ _tag }) => _tag === "HeavyTails") ? " (a rough figure, with tails this heavy)" : ""
  return `dynamics as precise as a Gaussian fit on ${Text.significant(ratio, 3)} times the data${doubt}`
}

export const describeCriteria = ({
  method,
  likelihood,
  logLikelihood,
  informationCriteria: { aic, bic }
}: FitResult): string => {
  const value = logLikelihood.toFixed(2)
  if (likelihood.family === "mixture")
    return `objective ${value}. A mixture is no density, so it has no information criteria`
  if (methodOf({ method }).hasPrior)
    return `log-likelihood ${value}. A penalised fit has no information criteria: judge it with garch backtest`
  return `log-likelihood ${value}; AIC ${aic.toFixed(2)}; BIC ${bic.toFixed(2)}. These compare only under one likelihood: rank models with ${mention("compareModels")}`
}

/**
 * A fit as one screen of plain text, 80 columns wide. `assumptions` are those of the series, if it came from a file.
 * `intervals` take the place of p-values, by default if the fit has profile intervals or a level other than 0.95.
 */
export const summarizeFit = (
  result: FitResult,
  assumptions: ReadonlyArray<string> = [],
  { intervals = result.confidence !== 0.95 || result.interval !== undefined }: { readonly intervals?: boolean } = {}
): string => {
  const { model, aggregationWeight } = result
  const { label, hasPrior = false } = methodOf(result)
  const weight = aggregationWeight === null ? "" : ` (weight ${Text.significant(aggregationWeight, 3)})`
  return [
    Text.facts([
      ["Data", describeData(result.data)],
      ["Assumed", assumptions.join(" ")],
      ["Model", `${describeModel(model)}, by ${label}${weight}`],
      ["Chose", describeChoice(result)],
      ...Factors.describe(result),
      ["Likelihood", describeLikelihood(result.likelihood)],
      ["Settings", `presample: ${describePresample(result)}; standard errors: ${describeErrors(result)}`]
    ]),
    estimates(result, intervals || hasPrior),
    Text.facts([
      ...describeSameDay(result),
      ["Persistence", describePersistence(result)],
      ["Precision", describePrecision(result)],
      ["Scale eta", describeEta(result)],
      ["Fit", describeCriteria(result)],
      ...shownWithFit(result).map(({ message }) => ["Warning", message] as const)
    ])
  ].join("\n\n")
}
