/** Whether the backtest supports trusting the risk figures. */
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { SIGNIFICANT } from "../text/summarizeBacktest.js"
import * as Text from "../text/Text.js"
import type { Analysis } from "./analyze.js"
import type { Wording } from "./Wording.js"

export interface Verdict {
  readonly tone: "good" | "mixed" | "bad" | "unknown"
  readonly conclusion: string
  readonly evidence: string
}

/** Whether a test could be run, and found something. */
export const fails = (test: { readonly pValue: number } | null): boolean => test !== null && test.pValue < SIGNIFICANT

export const warns = ({ warnings }: { readonly warnings: ReadonlyArray<Warning> }, tag: string): boolean =>
  warnings.some(({ _tag }) => _tag === tag)

const times = (count: number): string => (count === 1 ? "once" : `${Text.count(count)} times`)

/** What is wrong other than the number of breaches. */
function* reservations(backtest: BacktestResult, wording: Wording): Generator<string> {
  const { kupiec, christoffersen, dynamicQuantile = null, shortfallTest, trafficLight, days } = backtest.evaluation
  if (fails(christoffersen.independence)) yield "The chance of a breach depended on whether there had just been one."
  else if (fails(christoffersen.conditionalCoverage) && !fails(kupiec))
    yield "Taken together, the number and the timing of breaches fail their test."
  else if (fails(dynamicQuantile) && !fails(kupiec))
    yield "Breaches could be foreseen in part, from recent ones or from the value at risk itself."
  if (shortfallTest.degreesOfFreedom > 0 && fails(shortfallTest))
    yield "Losses in breaches were larger than the expected shortfall."
  if (trafficLight.zone !== "green" && (trafficLight.days < days || !fails(kupiec))) {
    yield `In the last ${wording.periods(trafficLight.days)} the value at risk was passed ${times(trafficLight.breaches)}, which is Basel's ${trafficLight.zone} zone.`
  }
  if (warns(backtest, "RegressorKnownAhead"))
    yield "Its forecasts read regressors that may not have been known yet: see the warnings."
  if (warns(backtest, "ExtremeLoss")) yield "A loss was far beyond its value at risk: see the warnings."
}

const judge = (backtest: BacktestResult, hasReservations: boolean): Omit<Verdict, "evidence"> => {
  const { kupiec, breaches, expectedBreaches, trafficLight } = backtest.evaluation
  if (fails(kupiec) && breaches > expectedBreaches)
    return { tone: "bad", conclusion: "The backtest says that these figures understate the risk." }
  if (trafficLight.zone === "red")
    return { tone: "bad", conclusion: "The backtest says that these figures have lately understated the risk." }
  if (fails(kupiec)) return { tone: "mixed", conclusion: "The backtest says that the value at risk is too cautious." }
  if (warns(backtest, "FewDays"))
    return { tone: "unknown", conclusion: "The backtest is too short to vouch for these figures." }
  return hasReservations
    ? { tone: "mixed", conclusion: "The backtest supports these figures only in part." }
    : { tone: "good", conclusion: "The backtest supports these figures." }
}

export const verdictOf = ({ backtest, wording }: Pick<Analysis, "backtest" | "wording">): Verdict => {
  if ("reason" in backtest)
    return { tone: "unknown", conclusion: "These figures have not been backtested.", evidence: backtest.reason }
  const { days, breaches, expectedBreaches, kupiec } = backtest.evaluation
  const doubts = [...reservations(backtest, wording)]
  const record =
    `Over ${wording.periods(days)}, the loss passed the value at risk ${times(breaches)} against ` +
    `${Text.significant(expectedBreaches, 2)} expected, which is ${fails(kupiec) ? "beyond" : "within"} chance.`
  return { ...judge(backtest, doubts.length > 0), evidence: [record, ...doubts].join(" ") }
}
