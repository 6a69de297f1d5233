import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Update } from "@effect-garch/forecast/resume"
import { varianceInflation } from "@effect-garch/garch-model/MeanModel"
import * as Model from "@effect-garch/garch-model/Model"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { mention } from "@effect-garch/support/mention"
import { describeComingEvents, eventFactorText, hasEvent } from "./describeEvents.js"
import { whereZero } from "./describeSameDay.js"
import { doubtsLongRun, shownWithForecast } from "./shownWarnings.js"
import { describeChoice, describeData, hasLongMemory } from "./summarizeFit.js"
import * as Text from "./Text.js"

/** Beyond the first ten periods, a table shows round horizons and the last. */
const isShown = (horizon: number, last: number): boolean =>
  horizon <= 10 || horizon === last || /^[125]0+$/.test(String(horizon))

const returnsText = (count: number): string => `${Text.count(count)} return${count === 1 ? "" : "s"}`

/** What was done with the returns that were given to a saved model. */
export const describeUpdate = ({
  action,
  skipped,
  applied,
  replaced
}: Pick<Update, "action" | "skipped"> & {
  readonly replaced?: true
  readonly applied: ReadonlyArray<{ readonly date: string | null }>
}): string => {
  const [first, last] = [applied[0]?.date, applied.at(-1)?.date]
  const span = !first ? "" : first === last ? ` (${first})` : ` (${first} to ${last})`
  if (replaced) return `Replaced the model's last bar${span} with the corrected one, without refitting.`
  if (action === "restarted")
    return `Ran the model afresh over all ${returnsText(applied.length)}${span}, without refitting.`
  if (applied.length === 0) return "None: the model has seen all of these returns already."
  const seen = skipped === 0 ? "" : ` Skipped ${returnsText(skipped)} that it had seen.`
  return `Carried the model on through ${returnsText(applied.length)}${span}, without refitting.${seen}`
}

export const describeOrigin = (origin: string | null): string =>
  `the last return seen${origin === null ? "" : `, of ${origin}`}; 1 ahead is the period after it`

export const describeYear = ({
  periodsPerYear,
  periodsPerYearSource
}: Pick<ForecastResult, "periodsPerYear" | "periodsPerYearSource">): string => {
  const source = { given: "as given", dates: "from the dates", assumed: "assumed for want of dates" }
  return `${Text.count(Math.round(periodsPerYear))} periods, ${source[periodsPerYearSource]}`
}

/** The level to which the forecast variance of a return tends. Under an ARMA mean it is above that of the shocks. */
const longRunOfReturns = ({ stationarity: { longRunVariance }, parameters }: FitResult): number | null =>
  longRunVariance && longRunVariance * varianceInflation(toParameters(parameters))

const describeLongRun = ({ fit, periodsPerYear }: ForecastResult): string => {
  const variance = longRunOfReturns(fit)
  if (hasLongMemory(fit)) return "none: the model has long memory"
  if (variance === null && fit.parameters.omega.estimate === 0)
    return "none: with an omega of 0, forecasts follow today's level"
  if (variance === null)
    return `none: ${fit.stationarity.halfLife === null ? "persistence is 1 or more" : "the tails are too heavy for it"}, so forecasts keep rising`
  const [perPeriod, perYear] = [variance, variance * periodsPerYear].map((value) => Text.significant(Math.sqrt(value)))
  const doubt = fit.warnings.some(doubtsLongRun) ? ", a level that the data do not pin down" : ""
  return `volatility tends to ${perPeriod}, or ${perYear} annualised${whereZero(fit)}${doubt}`
}

export const volatilities = ({ steps }: Pick<ForecastResult, "steps">): string => {
  const dated = steps[0].expectedDate !== null
  const hasBand = steps.length > 1 && steps[0].volatilityLow !== undefined
  const hasMeans = steps[0].mean !== undefined
  const hasEvents = steps.some(hasEvent)
  return Text.table([
    [
      "Ahead",
      ...(dated ? ["Expected on"] : []),
      ...(hasMeans ? ["Mean"] : []),
      "Volatility",
      ...(hasBand ? ["5%", "95%"] : []),
      "Annualised",
      "Cumulative",
      ...(hasEvents ? ["Event"] : [])
    ],
    ...steps
      .filter((step) => isShown(step.horizon, steps.length) || hasEvent(step))
      .map((step) => [
        Text.count(step.horizon),
        ...(dated ? [step.expectedDate?.replace(/(:\d\d):00$/, "$1") ?? Text.absent] : []),
        ...(step.mean === undefined ? [] : [Text.significant(step.mean)]),
        Text.significant(step.volatility),
        ...(hasBand ? [step.volatilityLow, step.volatilityHigh] : []).map((x) => Text.significant(x ?? null, 3)),
        ...[step.annualizedVolatility, step.cumulativeVolatility].map((x) => Text.significant(x)),
        ...(hasEvents ? [hasEvent(step) ? `x${eventFactorText(step)}` : ""] : [])
      ])
  ])
}

type Risk = ForecastResult["risk"][number]

const lossTable = (
  heading: string,
  risk: ReadonlyArray<Risk>,
  cell: (row: Risk, measure: "valueAtRisk" | "expectedShortfall") => string
): string =>
  Text.table([
    [heading, "Chance", "Value at risk", "Expected shortfall"],
    ...risk.map((row) => [
      (row.horizon === 1 ? "the next period" : `the next ${Text.count(row.horizon)} periods`) +
        (row.expectedDate === null || row.expectedDate.includes(":")
          ? ""
          : `, ${row.horizon === 1 ? "" : "to "}${row.expectedDate}`),
      Text.level(row.level),
      cell(row, "valueAtRisk"),
      cell(row, "expectedShortfall")
    ])
  ])

export const losses = ({ risk, position }: Pick<ForecastResult, "risk" | "position">): string =>
  [
    lossTable("Loss over", risk, (row, measure) => Text.significant(row[measure])),
    ...(position
      ? [lossTable("In money, over", risk, (row, measure) => Text.moneyText(row.money?.[measure] ?? 0))]
      : [])
  ].join("\n\n")

const unitsNote = ({ fit }: ForecastResult): string =>
  `Figures are in ${fit.data.kind === "prices" ? "percent (100 times the log return)" : "the returns' units"}.`

const pointerToAuto = `Out of sample, ${mention("model", "auto")} usually forecasts better.`

export const riskNotes = ({ steps, periodsPerYear, simulation }: Omit<ForecastResult, "fit">): string => {
  const hasBand = steps[0].volatilityLow !== undefined
  return Text.sentences(
    "The value at risk is passed with the chance shown; the expected shortfall is the mean loss when it is.",
    simulation && hasBand && "On 90% of paths, the volatility turns out between the columns 5% and 95%.",
    simulation &&
      `${hasBand ? "These and longer" : "Longer"} losses come from ${Text.count(simulation.paths)} simulated paths (seed ${simulation.seed}).`,
    steps[0].expectedDate &&
      (periodsPerYear === 252 || steps[0].expectedDate.includes(":")) &&
      "A holiday that is not known would move the dates on."
  )
}

/** A forecast as plain text, 80 columns wide. `update` is what `resume` did first, and `assumptions` are a file's. */
export const summarizeForecast = (
  result: ForecastResult,
  { update, assumptions = [] }: { readonly update?: Update | null; readonly assumptions?: ReadonlyArray<string> } = {}
): string => {
  const { fit, origin } = result
  return Text.paragraphs(
    Text.facts([
      ["Model", `${Model.label(fit.model)} by ${methodOf(fit).label}`],
      ["Chose", describeChoice(fit)],
      ["Fitted to", describeData(fit.data)],
      ...Factors.describe(fit),
      ["Assumed", assumptions.join(" ")],
      ["New data", update ? describeUpdate(update) : undefined],
      ["Origin", describeOrigin(origin)],
      ["Coming", describeComingEvents(result.steps)],
      ["Position", Text.describePosition(result.position)],
      ["A year", describeYear(result)],
      ["Long run", describeLongRun(result)]
    ]),
    volatilities(result),
    result.risk.length > 0 && losses(result),
    Text.wrap(`${unitsNote(result)} ${riskNotes(result)}${fit.prior ? "" : ` ${pointerToAuto}`}`),
    Text.facts(shownWithForecast(result, update).map(({ message }) => ["Warning", message]))
  )
}
