import * as Factors from "@effect-garch/pipeline/Factors"
import { clockText } from "@effect-garch/time/Sessions"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { rootMeanSquare, slotsOf } from "../analysis/intraday.js"
import { note, type Section, section } from "../html/blocks.js"
import { colors, tickText, wideFigure } from "../html/chart.js"
import * as Text from "../text/Text.js"

/** Only intraday data have this section. */
export const dailyCycleSection = ({ fit, times, wording }: Analysis): Section | false => {
  const shocks = fit.residuals.map((residual, t) => residual * fit.volatilities[t])
  const points = slotsOf(times).map(({ minute, positions }) => ({
    minute,
    seen: rootMeanSquare(shocks, positions),
    fitted: rootMeanSquare(fit.volatilities, positions)
  }))
  if (points.length < 2) return false
  const [calmest, ...others] = points.toSorted((a, b) => a.seen - b.seen)
  const busiest = others[others.length - 1]
  const span = points[points.length - 1].minute - points[0].minute
  const ticks = (width: number): Array<number> => {
    const step = 60 * Math.ceil(span / width)
    return Array.from({ length: 1440 / 60 }, (_, i) => i * step).filter(
      (minute) => minute >= points[0].minute && minute <= points[0].minute + span
    )
  }
  return section(
    "The daily cycle",
    Text.sentences(
      `Returns were largest at ${clockText(busiest.minute)}, with a volatility of ${wording.amount(busiest.seen)}, and`,
      `smallest at ${clockText(calmest.minute)}, with ${wording.amount(calmest.seen)}.`,
      Factors.of(fit.model).some(({ intraday }) => intraday)
        ? "The model scales its volatility by the time of day."
        : "The model knows nothing of the time of day, so where the line is below the dots it understates the risk. The auto model allows for the cycle."
    ),
    wideFigure({
      title: `Volatility per ${wording.period}, by time of day`,
      description: "The size of the returns and the fitted volatility at each time of day.",
      legend: [
        ["dot", colors.data, "Returns"],
        ["line", colors.model, "Fitted"]
      ],
      plot: (width) => ({
        x: { label: "Time of day, as in the data", inset: 8, ticks: ticks(width), tickFormat: clockText },
        y: { zero: true, tickFormat: tickText(wording.unit) },
        marks: [
          Plot.line(points, { x: "minute", y: "fitted", stroke: colors.model, strokeWidth: 2 }),
          Plot.dot(points, { x: "minute", y: "seen", fill: colors.data, r: 3 })
        ]
      })
    }),
    note("Both are root mean squares over all days. A return after a break includes the move during it.")
  )
}
