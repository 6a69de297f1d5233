import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Comparison, ConfidenceSet, Evaluation } from "@effect-garch/forecast/Evaluation"
import * as Model from "@effect-garch/garch-model/Model"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { describeEventDays } from "./describeEvents.js"
import { testRow } from "./fitTables.js"
import { bearsOnNextPeriod, shownWithBacktest } from "./shownWarnings.js"
import { describeData } from "./summarizeFit.js"
import * as Text from "./Text.js"

export const SIGNIFICANT = 0.05

const describeDays = ({ forecasts, horizon = 1 }: BacktestResult): string => {
  const [first, last] = [forecasts[0], forecasts[forecasts.length - 1]]
  const span = first.date === null ? `returns ${first.index + 1} to ${last.index + 1}` : `${first.date} to ${last.date}`
  return horizon === 1
    ? `${Text.count(forecasts.length)}, each one period ahead, for ${span}`
    : `${Text.count(forecasts.length)}, each of the sum of ${Text.count(horizon)} returns, starting on ${span}. The sums overlap, so breaches come in runs; the tests allow for that`
}

type Refits = BacktestResult["refits"]
type Problem = Refits["doubts"][number]

/** A series without events has none in any window. That concerns the list of events, and not the refits. */
const missingEvents = ({ doubts, total, failed }: Refits): Problem | undefined =>
  doubts.find(({ _tag, count }) => _tag === "NoEvents" && count === total - failed)

/** The warnings of past windows that bear on their forecasts. */
export const doubtsOverRefits = (refits: Refits): Array<Problem> =>
  refits.doubts.filter((doubt) => bearsOnNextPeriod(doubt) && doubt !== missingEvents(refits))

/** Where events are missing every refit carries a warning, so their number says nothing. */
export const describeOutcomes = (refits: Refits): string =>
  `${Text.count(refits.failed)} failed` +
  (missingEvents(refits) ? "" : ` and ${Text.count(refits.doubtful)} carried a warning`)

const describeRefits = ({ scheme, window, refitEvery, refits }: BacktestResult): string =>
  `${Text.count(refits.total)}, every ${refitEvery === 1 ? "period" : `${Text.count(refitEvery)} periods`}, on ` +
  (scheme === "rolling"
    ? `the last ${Text.count(window)} returns`
    : `all earlier returns, from ${Text.count(window)}`) +
  `; ${describeOutcomes(refits)}`

const describeBreaches = ({
  level,
  evaluation: { breaches, breachRate, expectedBreaches }
}: Pick<BacktestResult, "level" | "evaluation">): string =>
  `${Text.count(breaches)} (${Text.percent(breachRate, 2)}) of the ${Text.level(level)} value at risk, where ${expectedBreaches.toFixed(1)} were expected`

const describeZones = ({ trafficLight: recent, overallTrafficLight: overall }: Evaluation): string =>
  `${recent.zone}, with ${recent.breaches} in the last ${recent.days === 1 ? "period" : `${recent.days} periods`}` +
  (overall.days > recent.days ? `; ${overall.zone} over all` : "")

export const backtestRows = (evaluation: Evaluation) => {
  const { kupiec, christoffersen, dynamicQuantile, shortfallTest, breaches, expectedBreaches } = evaluation
  const row = (name: string, test: Evaluation["kupiec"], failure: string) => testRow(name, test, failure, "passed")
  const shortfall = "Size of losses (McNeil-Frey)"
  return [
    ["Test", "At 5%", "Statistic", "p-value"],
    row("Number of breaches (Kupiec)", kupiec, breaches > expectedBreaches ? "too many" : "too few"),
    row("Independence (Christoffersen)", christoffersen.independence, "not independent"),
    row("Both together (Christoffersen)", christoffersen.conditionalCoverage, "failed"),
    ...(dynamicQuantile ? [row("Dynamic quantile (Engle-Manganelli)", dynamicQuantile, "predictable")] : []),
    shortfallTest.degreesOfFreedom > 0
      ? row(shortfall, shortfallTest, "larger than forecast")
      : [shortfall, "too few breaches", Text.absent, Text.absent]
  ]
}

export const describeProblem = ({ count, date, index, message }: Problem): string =>
  `${Text.count(count)} refit${count === 1 ? "," : "s, first"} for ${date ?? `return ${index + 1}`}: ${message}`

/** Another backtest of the same returns, and the tests of the main one against it. */
export interface RivalRow {
  readonly name: string
  readonly evaluation: Evaluation
  readonly byEvents?: BacktestResult["byEvents"]
  readonly dieboldMariano: Comparison
}

const verdict = ({ difference, pValue }: Comparison["qlike"]): string =>
  `${pValue >= SIGNIFICANT ? "unclear" : difference < 0 ? "worse" : "better"} (${Text.pValue(pValue)})`

const scores = ({ breachRate, qlike, quantileLoss }: Evaluation, against?: Comparison): Array<string> => [
  Text.percent(breachRate, 2),
  qlike.toFixed(4),
  against ? verdict(against.qlike) : "",
  Text.significant(quantileLoss),
  against ? verdict(against.quantileLoss) : ""
]

const describeSet = ({ confidence, models }: ConfidenceSet): string => {
  const members = (loss: "qlike" | "quantileLoss") =>
    models
      .flatMap((model, i) =>
        model[loss].included ? `${i === 0 ? "this model" : model.name} (${Text.pValue(model[loss].pValue)})` : []
      )
      .join(", ")
  return [
    Text.wrap(
      `The model confidence set holds the best model with a chance of ${Text.level(confidence)}. Its members, with their p-values:`
    ),
    Text.facts([
      ["By QLIKE", members("qlike")],
      ["By quantile", members("quantileLoss")]
    ])
  ].join("\n")
}

const rivalry = (
  { evaluation, comparisons = [], confidenceSet }: Pick<BacktestResult, "evaluation" | "comparisons" | "confidenceSet">,
  rivals: ReadonlyArray<RivalRow> = comparisons
): string | false =>
  rivals.length > 0 &&
  [
    Text.table([
      ["Compared", "Breaches", "QLIKE", "", "Quantile loss", ""],
      ["this model", ...scores(evaluation)],
      ...rivals.map((rival) => [rival.name, ...scores(rival.evaluation, rival.dieboldMariano)])
    ]),
    Text.wrap(
      "Lower losses are better. In brackets is the Diebold-Mariano p-value of each rival against this model. " +
        "A difference that is not significant at 5% is marked unclear."
    ),
    ...rivals.flatMap((rival) => (rival.byEvents ? Text.wrap(`${rival.name} had ${describeEventDays(rival)}.`) : [])),
    ...(confidenceSet ? [describeSet(confidenceSet)] : [])
  ].join("\n\n")

interface Context {
  readonly data?: FitResult["data"]
  readonly assumptions?: ReadonlyArray<string>
  /** In place of the result's own `comparisons`. */
  readonly rivals?: ReadonlyArray<RivalRow>
}

/** A backtest as plain text, 80 columns wide. `data` and `assumptions` are those of the file, if there was one. */
export const summarizeBacktest = (result: BacktestResult, { data, assumptions = [], rivals }: Context = {}): string => {
  const { evaluation, refits } = result
  return Text.paragraphs(
    Text.facts([
      ["Data", data && describeData(data)],
      ["Assumed", assumptions.join(" ")],
      ["Model", `${Model.label(result.model)} by ${methodOf(result).label}`],
      ["Position", Text.describePosition(result.position)],
      ["Forecasts", describeDays(result)],
      ["Refits", describeRefits(result)],
      ["Breaches", describeBreaches(result)],
      ["Events", describeEventDays(result)],
      ["In money", Text.describeMoney(result)],
      ["Basel zone", describeZones(evaluation)],
      ["Mean loss", `QLIKE ${evaluation.qlike.toFixed(4)}; quantile loss ${Text.significant(evaluation.quantileLoss)}`]
    ]),
    Text.table(backtestRows(evaluation), 2),
    rivalry(result, rivals),
    ...(result.otherLevels ?? []).flatMap((other) => [
      Text.facts([
        ["Breaches", describeBreaches(other)],
        ["Events", describeEventDays(other)]
      ]),
      Text.table(backtestRows(other.evaluation), 2),
      rivalry(other)
    ]),
    Text.facts([
      ...refits.failures.map((problem) => ["Failed", describeProblem(problem)] as const),
      ...doubtsOverRefits(refits).map((problem) => ["Doubtful", describeProblem(problem)] as const),
      ["Warning", missingEvents(refits)?.message],
      ...shownWithBacktest(result).map(({ message }) => ["Warning", message] as const)
    ])
  )
}
