import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { isTooShort } from "@effect-garch/forecast/parts"
import { spelled } from "@effect-garch/support/mention"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import type { Finding } from "../analysis/finding.js"
import { breachFinding, levelsIn } from "../analysis/verdict.js"
import type { Wording } from "../analysis/Wording.js"
import {
  type Content,
  detailed,
  facts,
  type Html,
  html,
  list,
  type Section,
  section,
  table,
  testTable
} from "../html/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import { describeEventDays } from "../text/describeEvents.js"
import { backtestRows, describeOutcomes, describeProblem, doubtsOverRefits } from "../text/summarizeBacktest.js"
import * as Text from "../text/Text.js"

const BREACHES_LISTED = 5

type Shown = Pick<Analysis, "backtest" | "horizonBacktest" | "wording" | "times" | "returns">

const chart = (analysis: Shown, { forecasts, level, evaluation, position, horizon = 1 }: BacktestResult): Html => {
  const axis = timeAxis(analysis)
  const at = (day: number) => axis.at(forecasts[day].index)
  const realized = forecasts.map((day) => day.realized)
  const limits = forecasts.map((day) => -day.valueAtRisk)
  const breaches = forecasts.flatMap((day, position) => (day.breach ? [[at(position), day.realized]] : []))
  return wideFigure({
    title: `${position && position.amount < 0 ? "The short seller's returns" : "Returns"}${horizon > 1 ? ` over ${analysis.wording.periods(horizon)}` : ""} against the ${Text.level(1 - level)} VaR`,
    description: `Each return, the value at risk that was forecast for it, and the ${evaluation.breaches} breaches.`,
    legend: [
      ["line", colors.faint, "Return"],
      ["line", colors.model, "VaR"],
      ["dot", colors.alert, "Breach"]
    ],
    plot: (width) => ({
      x: axis.scale,
      y: { tickFormat: tickText(analysis.wording.unit) },
      marks: [
        thinLine(realized, at, width, { stroke: colors.faint, strokeWidth: 1 }),
        // Within a day the limit swings so fast that a solid line would cover the returns.
        thinLine(limits, at, width, { stroke: colors.model, strokeWidth: analysis.times?.intraday ? 0.3 : 1 }),
        Plot.dot(breaches, { fill: colors.alert, stroke: "white", strokeWidth: 0.5, r: 3, className: "breaches" })
      ]
    })
  })
}

const refitSchedule = ({ scheme, window, refitEvery }: BacktestResult, wording: Wording): string =>
  `The model was refitted every ${refitEvery === 1 ? wording.period : wording.periods(refitEvery)}, on ` +
  (scheme === "rolling"
    ? `the last ${Text.count(window)} returns.`
    : `a window that grew from ${Text.count(window)} returns.`)

const breachTable = (backtests: ReadonlyArray<BacktestResult>, { periods }: Wording): Html =>
  table([
    ["VaR", "Breaches", "Expected", "Finding"],
    ...backtests.flatMap((backtest) =>
      levelsIn(backtest).map(({ level, evaluation }) => [
        detailed(Text.level(1 - level), periods(backtest.horizon ?? 1)),
        detailed(Text.count(evaluation.breaches), `of ${Text.count(evaluation.days)}`),
        Text.significant(evaluation.expectedBreaches, 2),
        breachFinding(evaluation, backtest.horizon)
      ])
    )
  ])

const worstBreaches = ({ forecasts, evaluation }: BacktestResult, { amount, when }: Wording): Html | false => {
  const worst = forecasts
    .filter(({ breach }) => breach)
    .sort((a, b) => a.realized + a.valueAtRisk - (b.realized + b.valueAtRisk))
    .slice(0, BREACHES_LISTED)
  return (
    worst.length > 0 &&
    table([
      [worst.length < evaluation.breaches ? "Worst breaches" : "Breaches", "Loss", "VaR", "Excess"],
      ...worst.map(({ index, realized, valueAtRisk }) => [
        when(index),
        ...[-realized, valueAtRisk, -realized - valueAtRisk].map(amount)
      ])
    ])
  )
}

const record = ({ evaluation: { trafficLight: light }, money, byEvents }: BacktestResult, { periods }: Wording): Html =>
  facts([
    ["Events", describeEventDays({ byEvents })],
    ["In money", Text.describeMoney({ money })],
    [
      "Basel zone",
      `${light.zone}, with ${light.breaches} breach${light.breaches === 1 ? "" : "es"} in the last ${periods(light.days)}`
    ]
  ])

const countRefits = ({ refits }: BacktestResult): string =>
  `Of ${Text.count(refits.total)} refit${refits.total === 1 ? "" : "s"}, ${describeOutcomes(refits)}.`

const refitProblems = ({ refits }: BacktestResult): Html | false => {
  const problems = [...refits.failures, ...doubtsOverRefits(refits)].map(describeProblem)
  const lead = "These concern past windows, not today's fit:"
  return problems.length > 0 && html`<div class="note together"><p>${lead}</p>${list(problems)}</div>`
}

const ranOverHorizon = ({ horizonBacktest }: Shown): BacktestResult | undefined =>
  horizonBacktest === null || "reason" in horizonBacktest ? undefined : horizonBacktest

export const backtestSection = (analysis: Shown, { horizon }: Finding): Section => {
  const { backtest, wording } = analysis
  if ("reason" in backtest) return section("Backtest", backtest.reason, null)
  const overHorizon = ranOverHorizon(analysis)
  return section(
    "Backtest",
    Text.sentences(
      "The backtest shows how the model would have done in the past.",
      `Each ${wording.period} from ${wording.when(backtest.forecasts[0].index)} on was forecast from earlier returns alone.`,
      "A breach is a loss beyond the VaR."
    ),
    chart(analysis, backtest),
    breachTable(overHorizon ? [backtest, overHorizon] : [backtest], wording),
    worstBreaches(backtest, wording),
    record(backtest, wording),
    horizon &&
      html`<h3>The longer forecast</h3><p>${horizon.outlook} ${horizon.verdict.conclusion} ${spelled(horizon.verdict.evidence)}</p>`
  )
}

/** A row for each test and a column for each level, with the p-value under each finding. */
const testsByLevel = (backtest: BacktestResult): Html => {
  const levels = levelsIn(backtest)
  const columns = levels.map(({ evaluation }) => backtestRows(evaluation).slice(1))
  const headings = levels.map(({ level, evaluation }) =>
    detailed(`${Text.level(1 - level)} VaR`, isTooShort(evaluation, backtest.horizon) && "a weak test")
  )
  const cell = ([, finding, , pValue]: ReadonlyArray<string>) =>
    detailed(finding, pValue !== Text.absent && `p ${pValue}`)
  return table([
    ["Test at 5%", ...headings],
    ...columns[0].map(([name], row) => [name, ...columns.map((column) => cell(column[row]))])
  ])
}

const horizonTests = (analysis: Shown, backtest: BacktestResult): Content => {
  const { wording } = analysis
  const { horizon = 1, forecasts, warnings } = backtest
  const stretch = wording.periods(horizon)
  const lead = Text.sentences(
    `From ${wording.when(forecasts[0].index)} on, the return over the next ${stretch} was forecast every ${wording.period}.`,
    forecasts[0].index > backtest.window &&
      backtest.refits.failed === 0 &&
      "To save time, earlier stretches were left out.",
    "These stretches overlap, so one fall causes a run of breaches.",
    `Each test is therefore run on the ${Text.count(horizon)} sets of stretches that do not overlap, and its statistic is their average.`,
    "That makes the tests slow to find fault.",
    refitSchedule(backtest, wording),
    countRefits(backtest)
  )
  const doubts = warnings.filter(({ _tag }) => _tag === "ExtremeLoss" || _tag === "RegressorKnownAhead")
  return [
    html`<h4>Over ${stretch}</h4><p>${lead}</p>`,
    chart(analysis, backtest),
    testsByLevel(backtest),
    doubts.length > 0 && html`<div class="note">${list(doubts.map(({ message }) => message))}</div>`
  ]
}

/** Only a report with a backtest has this section. */
export const backtestTestsSection = (analysis: Shown): Section | false => {
  const { backtest, wording } = analysis
  if ("reason" in backtest) return false
  const overHorizon = ranOverHorizon(analysis)
  return section(
    "Tests of the breaches",
    Text.sentences(
      "A p-value below 0.05 is evidence against the forecasts. Passing does not prove them right.",
      refitSchedule(backtest, wording),
      countRefits(backtest),
      "Today's forecast is fitted to the whole sample."
    ),
    testTable(backtestRows(backtest.evaluation)),
    refitProblems(backtest),
    overHorizon && horizonTests(analysis, overHorizon)
  )
}
