import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Model from "@effect-garch/garch-model/Model"
import type { Coefficient, UsualForm } from "@effect-garch/inference/Coefficient"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { describeEta } from "./describeEta.js"
import { oneForEachCause } from "./oneForEachCause.js"
import * as Text from "./Text.js"

export const methodNames = {
  "two-step": "two-step QMLE",
  gaussian: "Gaussian QMLE",
  aggregated: "aggregated QMLE",
  unscaled: "unscaled QMLE",
  mle: "maximum likelihood"
}

export const describeData = ({ n, column, kind, firstDate, lastDate }: FitResult["data"]): string => {
  const name = typeof column === "string" ? `"${column}"` : `column ${column}`
  const source = column === null ? "" : kind === "prices" ? ` from prices in ${name}` : ` in ${name}`
  return `${Text.count(n)} returns${source}${firstDate === null ? "" : `, ${firstDate} to ${lastDate}`}`
}

export const describeLikelihood = (spec: QuasiLikelihood.Spec): string => {
  const label = QuasiLikelihood.label(spec)
  switch (spec.family) {
    case "student-t":
      return `Student's t with ${Number(spec.shape.toPrecision(4))} degrees of freedom (${label})`
    case "generalized-gaussian":
      return `generalised Gaussian with shape ${Number(spec.shape.toPrecision(4))} (${label})`
    case "gaussian":
      return "Gaussian"
    case "mixture":
      return `mixture of ${spec.components.map(({ likelihood }) => QuasiLikelihood.label(likelihood)).join(", ")}`
    default:
      return label
  }
}

export const named = (
  { mu, omega, alpha, gamma = [], beta }: UsualForm,
  withMean: boolean
): Array<[string, Coefficient]> =>
  Object.entries({ mu: withMean ? [mu] : [], omega: [omega], alpha, gamma, beta }).flatMap(([name, lags]) =>
    lags.map((coefficient, i): [string, Coefficient] => [lags.length > 1 ? `${name}${i + 1}` : name, coefficient])
  )

const cells = ({ estimate, standardError }: Coefficient) => [
  Text.significant(estimate),
  Text.significant(standardError, 3)
]

const estimates = ({ method, model, parameters, shape, firstStep }: FitResult): string => {
  const withMean = model.mean === "constant"
  const first = method === "gaussian" ? undefined : named(firstStep.parameters, withMean)
  const firstName = firstStep.likelihood.family === "gaussian" ? "Gaussian" : "First step"
  return Text.table([
    ["          ", "Estimate", "Std. error", "p-value", ...(first ? [`     ${firstName}`, "Std. error"] : [])],
    ...named(parameters, withMean).map(([name, coefficient], i) => [
      name,
      ...cells(coefficient),
      Text.pValue(coefficient.pValue),
      ...(first ? cells(first[i][1]) : [])
    ]),
    ...(shape ? [["shape", ...cells(shape)]] : [])
  ])
}

const describePersistence = ({ stationarity: { persistence, halfLife, longRunVariance } }: FitResult): string =>
  halfLife === null || longRunVariance === null
    ? `${persistence.toFixed(4)}: shocks do not die out, so there is no half-life`
    : `${persistence.toFixed(4)}; half-life ${Text.significant(halfLife, 3)} periods; long-run volatility ${Text.significant(Math.sqrt(longRunVariance))}`

/** The asymptotic variances of a and b are proportional to A, so their ratio is one of sample sizes too. */
export const describePrecision = ({
  method,
  efficiency,
  aggregationWeight,
  warnings
}: FitResult): string | undefined => {
  if (method !== "two-step" && method !== "aggregated") return undefined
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

/** One labelled paragraph for each fact that is there. */
export const facts = (entries: ReadonlyArray<readonly [label: string, fact: string | undefined]>): string =>
  entries.flatMap(([label, fact]) => (fact ? Text.wrap(fact, label.padEnd(13)) : [])).join("\n")

/** A fit as one screen of plain text, 80 columns wide. `assumptions` are those of the series, if it came from a file. */
export const summarizeFit = (result: FitResult, assumptions: ReadonlyArray<string> = []): string => {
  const { model, method, aggregationWeight, logLikelihood, informationCriteria } = result
  const weight = aggregationWeight === null ? "" : ` (weight ${Text.significant(aggregationWeight, 3)})`
  const { aic, bic } = informationCriteria
  return [
    facts([
      ["Data", describeData(result.data)],
      ["Assumed", assumptions.join(" ")],
      ["Model", `${Model.label(model)} with a ${model.mean} mean, by ${methodNames[method]}${weight}`],
      ["Likelihood", describeLikelihood(result.likelihood)]
    ]),
    estimates(result),
    facts([
      ["Persistence", describePersistence(result)],
      ["Precision", describePrecision(result)],
      ["Scale eta", describeEta(result)],
      ["Fit", `log-likelihood ${logLikelihood.toFixed(2)}; AIC ${aic.toFixed(2)}; BIC ${bic.toFixed(2)}`],
      ...oneForEachCause(result.warnings).map(({ message }) => ["Warning", message] as const)
    ])
  ].join("\n\n")
}
