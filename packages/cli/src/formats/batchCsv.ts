/** A batch as a table with one row for each series. */

import type { Backtest, BatchLine, Fit, Forecast } from "@effect-garch/batch/BatchLine"
import { hasSkew } from "@effect-garch/distributions/families/registry"
import { entries } from "@effect-garch/garch-model/Coefficients"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { parseLikelihood } from "@effect-garch/pipeline/likelihoodInput"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { spelled } from "@effect-garch/support/mention"
import * as Stream from "effect/Stream"
import { type Cell, csvRow, moneyCells } from "./csv.js"

type Cells = Readonly<Record<string, Cell>>

const coefficient = (name: string, { estimate, standardError }: Coefficient): Cells => ({
  [name]: estimate,
  [`${name}StandardError`]: standardError
})

const fitCells = ({ data, likelihood, parameters, eta, logLikelihood, stationarity }: typeof Fit.Type): Cells => ({
  column: data.column,
  kind: data.kind,
  n: data.n,
  firstDate: data.firstDate,
  lastDate: data.lastDate,
  likelihood: likelihood.family,
  shape: "shape" in likelihood ? likelihood.shape : null,
  skew: "skew" in likelihood ? likelihood.skew : null,
  ...Object.assign({}, ...entries<Coefficient>(parameters).map(([name, value]) => coefficient(name, value))),
  ...coefficient("eta", eta),
  logLikelihood,
  persistence: stationarity.persistence,
  halfLife: stationarity.halfLife
})

const forecastCells = ({ fit, origin, steps, risk }: typeof Forecast.Type): Cells => ({
  origin,
  ...(steps[0].mean !== undefined && { mean: steps[0].mean }),
  volatility: steps[0].volatility,
  annualizedVolatility: steps[0].annualizedVolatility,
  [`cumulativeVolatility_${steps.length}`]: steps[steps.length - 1].cumulativeVolatility,
  ...Object.fromEntries(
    risk.flatMap(({ level, horizon, valueAtRisk, expectedShortfall }) => [
      [`valueAtRisk_${level}_${horizon}`, valueAtRisk],
      [`expectedShortfall_${level}_${horizon}`, expectedShortfall]
    ])
  ),
  ...fitCells(fit),
  ...Object.assign({}, ...risk.map(({ level, horizon, money }) => suffixed(moneyCells(money), `${level}_${horizon}`)))
})

type Scores = NonNullable<(typeof Backtest.Type)["otherLevels"]>[number]

const suffixed = (cells: Cells, suffix: string | number): Cells =>
  Object.fromEntries(Object.entries(cells).map(([name, cell]) => [`${name}_${suffix}`, cell]))

const evaluationCells = ({ evaluation }: Scores): Cells => ({
  breaches: evaluation.breaches,
  breachRate: evaluation.breachRate,
  kupiecPValue: evaluation.kupiec.pValue,
  independencePValue: evaluation.christoffersen.independence.pValue,
  conditionalCoveragePValue: evaluation.christoffersen.conditionalCoverage.pValue,
  shortfallPValue: evaluation.shortfallTest.pValue,
  trafficLight: evaluation.trafficLight.zone,
  qlike: evaluation.qlike,
  quantileLoss: evaluation.quantileLoss
})

/** Columns that are added later come last, so that the first keep their places. */
const furtherCells = ({ evaluation, comparisons = [], confidenceSet }: Scores): Cells =>
  Object.assign(
    { dynamicQuantilePValue: evaluation.dynamicQuantile?.pValue },
    confidenceSet && { inConfidenceSet: confidenceSet.models[0].qlike.included },
    ...comparisons.map(({ name, evaluation, dieboldMariano }, i) =>
      suffixed(
        {
          breachRate: evaluation.breachRate,
          qlike: evaluation.qlike,
          qlikePValue: dieboldMariano.qlike.pValue,
          quantileLoss: evaluation.quantileLoss,
          quantileLossPValue: dieboldMariano.quantileLoss.pValue,
          inConfidenceSet: confidenceSet?.models[i + 1].qlike.included
        },
        name
      )
    )
  )

const backtestCells = (result: typeof Backtest.Type): Cells => {
  const { level, evaluation, refits, horizon, position, money, otherLevels = [] } = result
  return Object.assign(
    { level, days: evaluation.days, ...evaluationCells(result), refits: refits.total, failedRefits: refits.failed },
    horizon !== undefined && { horizon },
    furtherCells(result),
    position && { position: position.amount, ...money },
    ...otherLevels.map((other) => suffixed({ ...evaluationCells(other), ...furtherCells(other) }, other.level))
  )
}

const allowsSkew = ({ likelihood = "auto", pool = [] }: FitConfig): boolean =>
  pool === "skewed" ||
  [likelihood, pool].flat().some((input) => {
    const choice = parseLikelihood(input)
    return choice !== undefined && hasSkew(typeof choice === "object" ? choice.spec : { family: choice })
  })

/** A line's error, or its warnings. */
const problemsOf = (line: BatchLine): ReadonlyArray<Warning> => {
  if ("error" in line) return [line.error]
  if ("forecast" in line) return [...line.forecast.fit.warnings, ...line.forecast.warnings]
  return "fit" in line ? line.fit.warnings : line.backtest.warnings
}

export const statusOf = (line: BatchLine): "ok" | "warning" | "error" => {
  if ("error" in line) return "error"
  return problemsOf(line).length > 0 ? "warning" : "ok"
}

const resultCells = (line: BatchLine): Cells => {
  if ("error" in line) return {}
  if ("forecast" in line) return forecastCells(line.forecast)
  return "fit" in line ? fitCells(line.fit) : backtestCells(line.backtest)
}

const cellsOf = (line: BatchLine): Cells => ({
  series: line.series,
  status: statusOf(line),
  ...resultCells(line),
  problems: problemsOf(line)
    .map(({ _tag }) => _tag)
    .join(" "),
  messages: problemsOf(line)
    .map(({ message }) => spelled(message))
    .join(" ")
})

/**
 * The columns depend on the model and the task, so the first result names them, and errors before it wait for it. That
 * of the skew is there if any series may have one.
 */
export const batchCsv =
  (config: FitConfig = {}) =>
  <E, R>(lines: Stream.Stream<BatchLine, E, R>): Stream.Stream<string, E, R> =>
    Stream.suspend(() => {
      let columns: ReadonlyArray<string> | undefined
      const waiting: Array<Cells> = []
      const release = (): string => {
        const rows = waiting.splice(0)
        const last = rows.at(-1)
        if (last === undefined) return ""
        const names = columns ?? Object.keys(last).filter((name) => name !== "skew" || allowsSkew(config))
        const header = columns === undefined ? csvRow(names) : ""
        columns = names
        return header + rows.map((row) => csvRow(names.map((name) => row[name]))).join("")
      }
      const add = (line: BatchLine): string => {
        waiting.push(cellsOf(line))
        return columns === undefined && "error" in line ? "" : release()
      }
      return Stream.concat(Stream.map(lines, add), Stream.sync(release))
    })
