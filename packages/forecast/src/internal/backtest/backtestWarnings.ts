/** The warnings of a backtest. */

import type { Checked } from "@effect-garch/garch-model/Observations"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { BacktestResult } from "../../BacktestResult.js"
import type { Evaluation } from "../../Evaluation.js"
import type { RiskWarning } from "../../RiskWarning.js"
import type { Day } from "./days.js"

type Scored = Omit<BacktestResult, "warnings">

const listed = (problems: BacktestResult["refits"]["failures"]): string =>
  problems.map(({ _tag, count }) => `${_tag} in ${count}`).join(", ")

/** In forecast volatilities. The tests count such a loss as one breach like any other, and it widens their error. */
const EXTREME_LOSS = 10

const lossInVolatilities = ({ realized, variance, mean = 0 }: Day): number => (mean - realized) / Math.sqrt(variance)

function* extremeLosses(forecasts: ReadonlyArray<Day>): Generator<RiskWarning> {
  const extreme = forecasts.filter((day) => day.breach && lossInVolatilities(day) > EXTREME_LOSS)
  if (extreme.length === 0) return
  const worst = extreme.reduce((a, b) => (lossInVolatilities(b) > lossInVolatilities(a) ? b : a))
  const [loss, limit] = [-worst.realized, worst.valueAtRisk].map((amount) => Number(amount.toPrecision(3)))
  const message =
    `A loss of ${loss} ${worst.date === null ? `at return ${worst.index + 1}` : `on ${worst.date}`} was far beyond its value at risk of ${limit}` +
    (extreme.length > 1 ? `, the worst of ${extreme.length} such losses.` : ".") +
    " The tests can pass in spite of it. Check the data there; if they are right, the model misses such events."
  yield {
    _tag: "ExtremeLoss",
    message,
    index: worst.index,
    ...(worst.date !== null && { date: worst.date }),
    value: -worst.realized,
    count: extreme.length
  }
}

/** The tests pool all periods, so they pass a model that is too bold in some and too cautious in the rest. */
function* missingFactors({ model, forecasts, refits, horizon = 1 }: Scored, data: Checked): Generator<Warning> {
  for (const { isBusy, warning } of Factors.advice(model, data)) {
    // A factor that was asked for, and left out of short windows, has its own warning.
    if (refits.doubts.some(({ _tag }) => _tag === `${warning()._tag}Skipped`)) continue
    const busy = horizon === 1 ? forecasts.filter(({ index }) => isBusy(index)) : []
    const rate = (100 * busy.filter(({ breach }) => breach).length) / busy.length
    yield warning(busy.length > 0 ? `, and ${rate.toFixed(1)}% of them breached` : "")
  }
}

function* ofRefits({ refits, forecasts, window }: Scored): Generator<RiskWarning> {
  if (refits.failed > 0) {
    const skipped = forecasts[0].index - window
    const message =
      `${refits.failed} of ${refits.total} refits failed (${listed(refits.failures)}). The last model carried on` +
      (skipped > 0 ? `, and the first ${skipped} days, which had none, are left out.` : ".")
    yield { _tag: "FailedRefits", message, count: refits.failed }
  }
  if (refits.doubtful > 0) {
    const message = `${refits.doubtful} of ${refits.total} refits carried a warning (${listed(refits.doubts)}).`
    yield { _tag: "DoubtfulRefits", message, count: refits.doubtful }
  }
}

/** The tests need this many separate breaches to be expected. */
export const FEWEST_BREACHES = 5

/** Sums of `horizon` returns overlap, so about that many of their breaches count as one. */
export const isTooShort = ({ expectedBreaches }: Evaluation, horizon = 1): boolean =>
  expectedBreaches < FEWEST_BREACHES * horizon

function* ofScores(result: Scored): Generator<RiskWarning> {
  const { window, horizon = 1, comparisons = [], otherLevels = [] } = result
  const { level, evaluation } = otherLevels.reduce((a, b) => (b.level < a.level ? b : a), result)
  if (level * window < 1) {
    const message = `A level of ${level} lies beyond the worst of ${window} residuals, so its risk is an extrapolation.`
    yield { _tag: "ExtrapolatedTail", message, value: level }
  }
  if (isTooShort(evaluation, horizon)) {
    const message = `Fewer than ${FEWEST_BREACHES} ${horizon > 1 ? "separate " : ""}breaches are expected in so short a backtest, so the tests are weak and their p-values rough.`
    yield { _tag: "FewDays", message, value: evaluation.expectedBreaches / horizon }
  }
  for (const {
    name,
    refits: { failed }
  } of comparisons) {
    if (failed > 0) yield { _tag: "FailedRefits", message: `${failed} refits of ${name} failed.`, count: failed }
  }
}

export function* backtestWarnings(result: Scored, series?: Checked): Generator<Warning> {
  yield* ofRefits(result)
  yield* extremeLosses(result.forecasts)
  if (series) yield* missingFactors(result, series)
  yield* ofScores(result)
}
