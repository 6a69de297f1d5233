/** Text for what can accompany a fit: the choice of orders, the ranking of models, the bootstrap and the diagnostics. */

import * as Model from "@effect-garch/garch-model/Model"
import type { Diagnostics } from "@effect-garch/inference/Diagnostics"
import type { NyblomTest } from "@effect-garch/inference/Nyblom"
import type { TestResult } from "@effect-garch/inference/TestResult"
import type { Bootstrap } from "@effect-garch/pipeline/bootstrap/bootstrap"
import type { NewsImpact } from "@effect-garch/pipeline/newsImpact"
import type { ModelComparison } from "@effect-garch/pipeline/selection/compareModels"
import type { OrderSelection } from "@effect-garch/pipeline/selection/selectOrder"
import * as Text from "./Text.js"

type Score = Omit<OrderSelection["candidates"][number], "p" | "q">

const scoreHeader = ["Log-likelihood", "AIC", "BIC", "HQIC"]

const scoreCells = ({ logLikelihood, informationCriteria: criteria }: Score): Array<string> =>
  [logLikelihood, criteria?.aic, criteria?.bic, criteria?.hqic].map((value) => value?.toFixed(2) ?? Text.absent)

const rankedBy = ({ criterion, likelihood }: Pick<OrderSelection, "criterion" | "likelihood">): string =>
  `by ${criterion.toUpperCase()} (lower is better), under one likelihood${likelihood ? `: ${likelihood}` : ""}`

const orderRow = (orders: string, isChosen: boolean, score: Score): Array<string> => [
  orders,
  score.error?._tag ?? (isChosen ? "chosen" : ""),
  ...scoreCells(score)
]

export const summarizeOrders = (selection: OrderSelection): string => {
  const { candidates, meanCandidates = [] } = selection
  const ofMean = meanCandidates.map(({ ar, ma, ...score }) =>
    orderRow(`ar ${ar}, ma ${ma}`, ar === selection.ar && ma === selection.ma, score)
  )
  const ofVariance = candidates.map(({ p, q, ...score }) =>
    orderRow(`p ${p}, q ${q}`, p === selection.p && q === selection.q, score)
  )
  const tables = ofMean.length === 0 ? [ofVariance] : ofVariance.length === 1 ? [ofMean] : [ofMean, ofVariance]
  const text = tables.map((rows) => Text.table([["Orders", "", ...scoreHeader], ...rows], 2)).join("\n\n")
  return `${Text.wrap(`Orders chosen ${rankedBy(selection)}`)}\n${text}`
}

export const summarizeComparison = (comparison: ModelComparison): string => {
  const { criterion, candidates } = comparison
  const best = candidates[0].informationCriteria?.[criterion] ?? 0
  const rows = candidates.map(({ model, ...score }, rank) => [
    Model.label(model),
    ...scoreCells(score),
    score.informationCriteria === null
      ? Text.absent
      : rank === 0
        ? "best"
        : (score.informationCriteria[criterion] - best).toFixed(2)
  ])
  return [
    Text.wrap(`Models ranked ${rankedBy(comparison)}`),
    Text.table([["Model", ...scoreHeader, "Behind by"], ...rows]),
    ...candidates.flatMap(({ model, error }) =>
      error ? Text.wrap(`${Model.label(model)} failed: ${error.message}`) : []
    )
  ].join("\n")
}

export const summarizeBootstrap = ({
  replications,
  seed,
  confidence,
  failures,
  coefficients,
  warnings = []
}: Bootstrap): string => {
  const causes = Object.entries(failures).map(([tag, count]) => `${count} ${tag}`)
  return [
    `Bootstrap of ${Text.count(replications)} replications, seed ${seed}`,
    Text.table([
      ["", "Estimate", "Std. error", `${Text.level(confidence)} from`, "to"],
      ...coefficients.map(({ name, estimate, standardError, interval }) => [
        name,
        Text.significant(estimate),
        Text.significant(standardError, 3),
        ...interval.map((end) => Text.significant(end))
      ])
    ]),
    ...(causes.length > 0 ? [Text.wrap(`Replications that failed and are left out: ${causes.join(", ")}.`)] : []),
    ...warnings.map(({ message }) => Text.wrap(message, "Warning      "))
  ].join("\n")
}

type Test = Pick<TestResult, "statistic" | "pValue">

export const testRow = (name: string, test: Test | null, finding: string, otherwise = "nothing found") => [
  name,
  test === null ? "cannot be run" : test.pValue < 0.05 ? finding : otherwise,
  test?.statistic.toFixed(2) ?? Text.absent,
  Text.pValue(test?.pValue ?? null)
]

export const diagnosticRows = (diagnostics: Diagnostics): Array<Array<string>> => [
  ["Test", "Finding at 5%", "Statistic", "p-value"],
  testRow("Ljung-Box", diagnostics.ljungBox, "returns are autocorrelated"),
  testRow("Ljung-Box on squares", diagnostics.ljungBoxSquares, "some clustering is unexplained"),
  testRow("ARCH-LM", diagnostics.archLm, "some clustering is unexplained"),
  testRow("Sign bias", diagnostics.signBias, "some asymmetry is unexplained"),
  testRow("Jarque-Bera", diagnostics.jarqueBera, "shocks are not Gaussian")
]

export const summarizeDiagnostics = (diagnostics: Diagnostics): string => {
  const { lags, skewness, kurtosis, tailIndex } = diagnostics
  const tail = tailIndex === null ? "" : `; tail index ${Text.significant(tailIndex.estimate, 3)}`
  return [
    `Diagnostics of the standardised residuals, to lag ${lags}`,
    Text.table(diagnosticRows(diagnostics), 2),
    `Skewness ${skewness.toFixed(2)}; kurtosis ${kurtosis.toFixed(2)}${tail}`
  ].join("\n")
}

export const summarizeNyblom = ({ joint, parameters }: NyblomTest): string =>
  [
    "Stability of the parameters, by Nyblom's test",
    Text.table(
      [
        ["Parameter", "Finding at 5%", "Statistic", "p-value"],
        ...parameters.map(({ name, test }) => testRow(name, test, "changes within the sample")),
        testRow("Jointly", joint, "some change within the sample")
      ],
      2
    )
  ].join("\n")

/** The shocks that the table shows, in resting volatilities. */
const shownSizes = [0, 1, 2, 3, 5]

export const summarizeNewsImpact = ({ restingVariance, shocks, variances }: NewsImpact): string => {
  const resting = Math.sqrt(restingVariance)
  const after = (size: number): string =>
    Text.significant(Math.sqrt(variances[shocks.findIndex((shock) => Math.abs(shock / resting - size) < 1e-9)]))
  return [
    `News impact: the next volatility after a shock, from one of ${Text.significant(resting)}`,
    Text.table([
      ["Shock in volatilities", "Size", "After a fall", "After a rise"],
      ...shownSizes.map((size) => [
        String(size),
        size === 0 ? "0" : Text.significant(size * resting),
        after(-size),
        after(size)
      ])
    ])
  ].join("\n")
}
