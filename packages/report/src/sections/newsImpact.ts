import * as Factors from "@effect-garch/pipeline/Factors"
import { newsImpact } from "@effect-garch/pipeline/newsImpact"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { detailed, note, pairs, type Section, section, table } from "../html/blocks.js"
import { colors, smallFigure, tickText } from "../html/chart.js"
import { whereZero } from "../text/describeSameDay.js"

/** In resting volatilities. */
const tabledSizes = [1, 2, 3, 5]
const describedSize = 3

export const newsImpactSection = ({ fit, wording: { amount, period, unit } }: Analysis): Section => {
  const { restingVariance, shocks, variances } = newsImpact(fit)
  const resting = Math.sqrt(restingVariance)
  const curve = shocks.map((shock, i) => [shock, Math.sqrt(variances[i])])
  const after = (size: number): string =>
    amount(Math.sqrt(variances[shocks.findIndex((shock) => Math.abs(shock / resting - size) < 1e-9)]))
  const [afterFall, afterRise] = [after(-describedSize), after(describedSize)]
  const shock = amount(describedSize * resting)
  const regressors = fit.model.regressors ?? []
  return section(
    "News impact",
    `From a volatility of ${amount(resting)}, ` +
      (afterFall === afterRise
        ? `a fall or a rise of ${shock} takes the next ${period}'s to ${afterFall}.`
        : `a fall of ${shock} takes the next ${period}'s to ${afterFall}, and a rise of that size to ${afterRise}.`),
    pairs(
      smallFigure({
        title: "Next volatility after a shock",
        description: "The news impact curve: the next volatility against the size and sign of a shock.",
        legend: [
          ["line", colors.model, "After"],
          ["dashes", colors.data, "Before"]
        ],
        plot: () => ({
          x: { label: "Return less its mean", tickFormat: tickText(unit) },
          y: { zero: true, tickFormat: tickText(unit) },
          marks: [
            Plot.ruleY([resting], { stroke: colors.data, strokeDasharray: "5 4" }),
            Plot.line(curve, { stroke: colors.model, strokeWidth: 2 })
          ]
        })
      }),
      table([
        ["Shock", "After a fall", "After a rise"],
        ...tabledSizes.map((size) => [detailed(amount(size * resting), `${size}×`), after(-size), after(size)])
      ])
    ),
    regressors.length > 0 &&
      note(
        `The curve holds ${regressors.join(" and ")} at a typical level. A regressor that grows with the shock, as the range does, makes the whole response larger.`
      ),
    fit.model.events && note("The figures are for a day without an event."),
    whereZero(fit) !== "" && note(`The figures are for periods${whereZero(fit)}.`),
    ...Factors.of(fit.model)
      .filter((factor) => Factors.cycles.includes(factor))
      .map(({ label }) => note(`The figures are for a ${label} of average volatility.`))
  )
}
