/** Whether the backtest supports trusting the risk figures. */
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Evaluation } from "@effect-garch/forecast/Evaluation"
import { SIGNIFICANT } from "../summarizeBacktest.js"
import * as Text from "../Text.js"
import type { Analysis } from "./analyze.js"
import type { Wording } from "./Wording.js"

export interface Verdict {
  readonly tone: "good" | "mixed" | "bad" | "unknown"
  readonly conclusion: string
  readonly evidence: string
}

const fails = ({ pValue }: { readonly pValue: number }): boolean => pValue < SIGNIFICANT

const times = (count: number): string => (count === 1 ? "once" : `${Text.count(count)} times`)

/** What is wrong other than the number of breaches. */
function* reservations(evaluation: Evaluation, wording: Wording): Generator<string> {
  const { kupiec, christoffersen, shortfallTest, trafficLight, days } = evaluation
  if (fails(christoffersen.independence)) yield "Breaches depended on whether there had just been one."
  else if (fails(christoffersen.conditionalCoverage) && !fails(kupiec))
    yield "Taken together, the number and the timing of breaches fail their test."
  if (shortfallTest.degreesOfFreedom > 0 && fails(shortfallTest))
    yield "Losses in breaches were larger than the expected shortfall."
  if (trafficLight.zone !== "green" && (trafficLight.days < days || !fails(kupiec))) {
    yield `The last ${wording.periods(trafficLight.days)} had ${trafficLight.breaches}, which is Basel's ${trafficLight.zone} zone.`
  }
}

const judge = ({ evaluation, warnings }: BacktestResult, hasReservations: boolean): Omit<Verdict, "evidence"> => {
  const { kupiec, breaches, expectedBreaches, trafficLight } = evaluation
  if (fails(kupiec) && breaches > expectedBreaches)
    return { tone: "bad", conclusion: "The backtest says that these figures understate the risk." }
  if (trafficLight.zone === "red")
    return { tone: "bad", conclusion: "The backtest says that these figures have lately understated the risk." }
  if (fails(kupiec)) return { tone: "mixed", conclusion: "The backtest says that the value at risk is too cautious." }
  if (warnings.some(({ _tag }) => _tag === "FewDays"))
    return { tone: "unknown", conclusion: "The backtest is too short to vouch for these figures." }
  return hasReservations
    ? { tone: "mixed", conclusion: "The backtest supports these figures only in part." }
    : { tone: "good", conclusion: "The backtest supports these figures." }
}

export const verdictOf = ({ backtest, wording }: Pick<Analysis, "backtest" | "wording">): Verdict => {
  if ("reason" in backtest)
    return { tone: "unknown", conclusion: "No backtest supports these figures.", evidence: backtest.reason }
  const { days, breaches, expectedBreaches, kupiec } = backtest.evaluation
  const doubts = [...reservations(backtest.evaluation, wording)]
  const record =
    `Over ${wording.periods(days)}, the loss passed the value at risk ${times(breaches)} against ` +
    `${Text.significant(expectedBreaches, 2)} expected, which is ${fails(kupiec) ? "beyond" : "within"} chance.`
  return { ...judge(backtest, doubts.length > 0), evidence: [record, ...doubts].join(" ") }
}
