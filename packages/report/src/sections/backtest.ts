import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Comparison, Evaluation } from "@effect-garch/forecast/Evaluation"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { fails } from "../analysis/verdict.js"
import type { Wording } from "../analysis/Wording.js"
import { detailed, facts, type Html, html, list, note, section, table, testTable, unbroken } from "../html/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import { describeEventDays } from "../text/describeEvents.js"
import { bearsOnNextPeriod } from "../text/shownWarnings.js"
import { backtestRows, describeProblem } from "../text/summarizeBacktest.js"
import * as Text from "../text/Text.js"

const BREACHES_LISTED = 5

type Shown = Pick<Analysis, "backtest" | "wording" | "times" | "returns">

const chart = (analysis: Shown, { forecasts, level, evaluation, position }: BacktestResult): Html => {
  const axis = timeAxis(analysis)
  const at = (day: number) => axis.at(forecasts[day].index)
  const realized = forecasts.map((day) => day.realized)
  const limits = forecasts.map((day) => -day.valueAtRisk)
  const breaches = forecasts.flatMap((day, position) => (day.breach ? [[at(position), day.realized]] : []))
  return wideFigure({
    title: `${position && position.amount < 0 ? "The short seller's returns" : "Returns"} against the ${Text.level(1 - level)} value at risk`,
    description: `Each return, the value at risk that was forecast for it, and the ${evaluation.breaches} breaches.`,
    legend: [
      ["line", colors.faint, "Return"],
      ["line", colors.model, "Value at risk"],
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

const schedule = ({ forecasts, scheme, window, refitEvery }: BacktestResult, wording: Wording): string =>
  Text.sentences(
    `Each ${wording.period} from ${wording.when(forecasts[0].index)} on was forecast from earlier returns alone.`,
    `The model was refitted every ${refitEvery === 1 ? wording.period : wording.periods(refitEvery)}, on`,
    scheme === "rolling"
      ? `the last ${Text.count(window)} returns;`
      : `a window that grew from ${Text.count(window)} returns;`,
    "the forecast above is fitted to the whole sample. A breach is a loss beyond the value at risk."
  )

const worstBreaches = ({ forecasts, evaluation }: BacktestResult, { amount, when }: Wording): Html | false => {
  const worst = forecasts
    .filter(({ breach }) => breach)
    .sort((a, b) => a.realized + a.valueAtRisk - (b.realized + b.valueAtRisk))
    .slice(0, BREACHES_LISTED)
  return (
    worst.length > 0 &&
    table([
      [worst.length < evaluation.breaches ? "Worst breaches" : "Breaches", "Loss", "Value at risk", "Excess"],
      ...worst.map(({ index, realized, valueAtRisk }) => [
        when(index),
        ...[-realized, valueAtRisk, -realized - valueAtRisk].map(amount)
      ])
    ])
  )
}

const record = ({ evaluation, level, refits, money, byEvents }: BacktestResult, { periods }: Wording): Html => {
  const { breaches, days, breachRate, trafficLight: light } = evaluation
  const { total, failed, doubtful } = refits
  return facts([
    [
      "Breaches",
      `${Text.count(breaches)} in ${periods(days)}: ${Text.percent(breachRate, 2)}, against ${Text.level(level)}`
    ],
    ["Events", describeEventDays({ byEvents })],
    ["In money", Text.describeMoney({ money })],
    ["Basel zone", `${light.zone}, with ${light.breaches} in the last ${periods(light.days)}`],
    [
      "Refits",
      `${Text.count(total)}, of which ${Text.count(failed)} failed and ${Text.count(doubtful)} carried a warning`
    ]
  ])
}

const refitProblems = ({ refits: { failures, doubts } }: BacktestResult): Html | false => {
  const problems = [...failures, ...doubts.filter(bearsOnNextPeriod)].map(describeProblem)
  const lead = "These concern past windows, not the fit above:"
  return problems.length > 0 && html`<div class="note together"><p>${lead}</p>${list(problems)}</div>`
}

export const backtestSection = (analysis: Shown): Html => {
  const { backtest, wording } = analysis
  if ("reason" in backtest) return section("Backtest", backtest.reason, null)
  return section(
    "Backtest",
    schedule(backtest, wording),
    chart(analysis, backtest),
    testTable(backtestRows(backtest.evaluation)),
    note("A p-value below 0.05 is evidence against the forecasts. Passing does not prove them right."),
    worstBreaches(backtest, wording),
    record(backtest, wording),
    refitProblems(backtest)
  )
}

type Test = Comparison["qlike"]

const judgement = (subject: string, test: Test, rival: string): string => {
  if (test.difference === 0) return `For ${subject}, the two did equally well.`
  const winner = test.difference < 0 ? "this model" : rival
  return `For ${subject}, ${winner} did better, ${fails(test) ? "by more than chance would explain" : "but that may be chance"}.`
}

/** Only a report with a backtest has this section. */
export const comparisonSection = ({ backtest, wording, fit, regressors }: Analysis): Html | false => {
  if ("reason" in backtest) return false
  const rival = backtest.comparisons?.[0]
  if (rival === undefined)
    return section("Out of sample", "The rival model could not be backtested on these returns.", null)
  const { name, dieboldMariano: tests, refits } = rival
  const row = (label: Html, cell: (evaluation: Evaluation) => string, test?: Test) => [
    label,
    cell(backtest.evaluation),
    cell(rival.evaluation),
    test && Text.pValue(test.pValue)
  ]
  const isRecommended = methodOf(fit).choosesFromData
  return section(
    `Out of sample, against ${name}`,
    Text.sentences(
      `The same backtest was run on ${name}, ${isRecommended ? "the default model" : "the model that is recommended for forecasts"}.`,
      !isRecommended &&
        regressors?.range &&
        !fit.model.regressors?.includes("range") &&
        "Unlike this model, it also uses the range from each period's high to its low.",
      judgement("volatility", tests.qlike, name),
      judgement("the value at risk", tests.quantileLoss, name)
    ),
    table([
      ["", "This model", name, unbroken("p-value")],
      row(detailed("QLIKE", "of the volatility"), ({ qlike }) => qlike.toFixed(4), tests.qlike),
      row(
        detailed("Quantile loss", "of the value at risk"),
        (each) => Text.significant(each.quantileLoss),
        tests.quantileLoss
      ),
      row(detailed("Breaches", `against ${Text.level(backtest.level)}`), ({ breachRate }) =>
        Text.percent(breachRate, 2)
      )
    ]),
    note(
      Text.sentences(
        `Lower losses are better. The p-values are of Diebold-Mariano tests over ${wording.periods(tests.days)}.`,
        refits.failed > 0 && `Of the rival's ${Text.count(refits.total)} refits, ${Text.count(refits.failed)} failed.`
      )
    )
  )
}
