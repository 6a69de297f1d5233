/** Whether the backtests support trusting the risk figures. */
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Evaluation } from "@effect-garch/forecast/Evaluation"
import { FEWEST_BREACHES, isTooShort } from "@effect-garch/forecast/parts"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { SIGNIFICANT } from "../text/summarizeBacktest.js"
import * as Text from "../text/Text.js"
import type { NoBacktest } from "./recentBacktest.js"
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

/** What Kupiec's test makes of the number of breaches. A short backtest can fail it, but passing then means little. */
export const breachFinding = (evaluation: Evaluation, horizon = 1) => {
  const { kupiec, breaches, expectedBreaches } = evaluation
  if (fails(kupiec)) return breaches > expectedBreaches ? "too many" : "too few"
  return isTooShort(evaluation, horizon) ? "too short to tell" : "within chance"
}

/** Basel's zones are for one period. A single crash would fill them with the breaches of overlapping sums. */
const zoneOf = ({ evaluation, horizon = 1 }: BacktestResult) => (horizon === 1 ? evaluation.trafficLight.zone : "green")

/** What is wrong other than the number of breaches. */
function* reservations(backtest: BacktestResult, wording: Wording): Generator<string> {
  const { kupiec, christoffersen, dynamicQuantile = null, shortfallTest, trafficLight, days } = backtest.evaluation
  if (fails(christoffersen.independence)) yield "The chance of a breach depended on whether there had just been one."
  else if (fails(christoffersen.conditionalCoverage) && !fails(kupiec))
    yield "Taken together, the number and the timing of breaches fail their test."
  else if (fails(dynamicQuantile) && !fails(kupiec))
    yield "Breaches could be foreseen in part, from recent breaches or from the size of the VaR."
  if (shortfallTest.degreesOfFreedom > 0 && fails(shortfallTest))
    yield "Losses in breaches were larger than the expected shortfall (CVaR)."
  if (zoneOf(backtest) !== "green" && (trafficLight.days < days || !fails(kupiec))) {
    yield `In the last ${wording.periods(trafficLight.days)} the loss exceeded the VaR ${times(trafficLight.breaches)}, which is Basel's ${trafficLight.zone} zone.`
  }
  if (warns(backtest, "RegressorKnownAhead"))
    yield "The backtest used values of regressors that may not have been known in time."
  if (warns(backtest, "TimeOfDay")) yield "The model ignores the time of day, so it understates the risk of busy hours."
  if (warns(backtest, "ExtremeLoss")) yield "At least one loss was far beyond its VaR."
}

/** Each level that was tested, with its own scores. */
export const levelsIn = (backtest: BacktestResult) => [backtest, ...(backtest.otherLevels ?? [])]

const nameOf = ({ level }: { readonly level: number }): string => `${Text.level(1 - level)} VaR`

/** `figures` names what was tested. The wrong number of breaches at any level counts against it, and that level is named. */
const judge = (backtest: BacktestResult, figures: string, hasReservations: boolean): Omit<Verdict, "evidence"> => {
  const levels = levelsIn(backtest)
  const findings = levels.map(({ evaluation }) => breachFinding(evaluation, backtest.horizon))
  const source = (finding: (typeof findings)[number]) =>
    findings[0] === finding ? "The backtest" : `The backtest of the ${nameOf(levels[findings.indexOf(finding)])}`
  if (findings.includes("too many"))
    return { tone: "bad", conclusion: `${source("too many")} says that ${figures} understate the risk.` }
  if (zoneOf(backtest) === "red")
    return { tone: "bad", conclusion: `The backtest says that ${figures} have lately understated the risk.` }
  if (findings.includes("too few"))
    return { tone: "mixed", conclusion: `${source("too few")} says that ${figures} are too cautious.` }
  if (findings[0] === "too short to tell") {
    const passed = levels.find((_, i) => findings[i] === "within chance")
    const but = passed ? `, but the number of breaches of the ${nameOf(passed)} is within chance` : ""
    return { tone: "unknown", conclusion: `The backtest is too short to vouch for ${figures}${but}.` }
  }
  return hasReservations
    ? { tone: "mixed", conclusion: `The backtest supports ${figures} only in part.` }
    : { tone: "good", conclusion: `The backtest supports ${figures}.` }
}

const tally = ({ breaches, expectedBreaches }: Evaluation): string =>
  `${times(breaches)} against ${Text.significant(expectedBreaches, 2)} expected`

const byChance = ({ kupiec }: Evaluation): string => `which is ${fails(kupiec) ? "beyond" : "within"} chance`

/** On the risk of the next period. */
export const verdictOf = ({
  backtest,
  wording
}: {
  readonly backtest: BacktestResult | NoBacktest
  readonly wording: Wording
}): Verdict => {
  if ("reason" in backtest)
    return { tone: "unknown", conclusion: "These figures have not been backtested.", evidence: backtest.reason }
  const { evaluation } = backtest
  const doubts = [...reservations(backtest, wording)]
  const record = `Over ${wording.periods(evaluation.days)}, the loss exceeded the VaR ${tally(evaluation)}, ${byChance(evaluation)}.`
  return { ...judge(backtest, "these figures", doubts.length > 0), evidence: Text.sentences(record, ...doubts) }
}

/** On the risk over the whole horizon. */
export const horizonVerdictOf = (backtest: BacktestResult | NoBacktest, wording: Wording): Verdict => {
  if ("reason" in backtest)
    return { tone: "unknown", conclusion: "Those figures have not been backtested.", evidence: backtest.reason }
  const { evaluation, horizon = 1, otherLevels = [] } = backtest
  const canTell = (scores: Evaluation) => breachFinding(scores, horizon) !== "too short to tell"
  const record = `In ${Text.count(evaluation.days)} overlapping stretches, the loss exceeded the ${nameOf(backtest)} ${tally(evaluation)}`
  // Rounded down, so that it never reads as enough.
  const separate = Math.floor((10 * evaluation.expectedBreaches) / horizon) / 10
  const doubts = [...reservations(backtest, wording)]
  const evidence = Text.sentences(
    canTell(evaluation)
      ? `${record}, ${byChance(evaluation)}.`
      : `${record}. Without the overlap only ${separate > 0 ? separate : "a fraction of one"} would be expected, and a test needs ${FEWEST_BREACHES}.`,
    ...doubts,
    ...otherLevels
      .filter((other) => canTell(other.evaluation))
      .map((other) => `The ${nameOf(other)} was exceeded ${tally(other.evaluation)}, ${byChance(other.evaluation)}.`)
  )
  return { ...judge(backtest, "those figures", doubts.length > 0), evidence }
}
