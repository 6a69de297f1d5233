import type { Family } from "@effect-garch/distributions/families/Family"
import { families, familyOf, valuesOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Plot from "@observablehq/plot"
import type { Analysis, Gain } from "../analysis/analyze.js"
import { warns } from "../analysis/verdict.js"
import { type Html, pairs, type Section, section } from "../html/blocks.js"
import { colors, smallFigure, tickText } from "../html/chart.js"
import { describeLikelihood } from "../text/summarizeFit.js"
import * as Text from "../text/Text.js"

const isUsed = ({ fit }: Analysis, { likelihood }: Gain): boolean =>
  QuasiLikelihood.label(likelihood) === QuasiLikelihood.label(fit.likelihood)

const roundShapes = [-0.5, 0, 0.5, 1, 2, 3, 4, 6, 10, 20, 30, 100, 1000]

/** The round shapes within the range of these, which are in order, or else the first of them. */
const spread = (shapes: ReadonlyArray<number>): ReadonlyArray<number> => {
  const within = roundShapes.filter((shape) => shape >= shapes[0] && shape <= shapes[shapes.length - 1])
  return within.length > 0 ? within : shapes.slice(0, 1)
}

/** A family's candidates by its last shape: the best at each value, unless another is the one used. */
const pointsOf = (analysis: Analysis, family: Family) => {
  const all = analysis.gains.flatMap((gain) => {
    const shape = valuesOf(gain.likelihood).at(-1)
    return familyOf(gain.likelihood) === family && shape !== undefined ? { ...gain, shape } : []
  })
  return all
    .filter((gain) => isUsed(analysis, gain) || gain === all.find(({ shape }) => shape === gain.shape))
    .sort((a, b) => a.shape - b.shape)
}

const chart = (analysis: Analysis, family: Family): Html | null => {
  const points = pointsOf(analysis, family)
  if (points.length === 0 || family.chart === undefined) return null
  const { title, x } = family.chart
  const used = points.filter((gain) => isUsed(analysis, gain))
  const position = { x: "shape", y: "worth" }
  return smallFigure({
    title,
    description: `The precision of each ${title} likelihood, as a multiple of the Gaussian fit's.`,
    legend: [
      ["dot", colors.model, "Candidate"],
      ["dashes", colors.data, "Gaussian fit"],
      ...used.map(() => ["dot", colors.alert, "Used"] as const)
    ],
    plot: () => ({
      x: { ...x, inset: 8, ticks: spread(points.map(({ shape }) => shape)), tickFormat: tickText("") },
      y: { domain: [0, 1.1 * Math.max(1, analysis.gains[0].worth)], tickFormat: tickText("×") },
      marks: [
        Plot.ruleY([1], { stroke: colors.data, strokeDasharray: "5 4" }),
        Plot.line(points, { ...position, stroke: colors.model, strokeWidth: 1 }),
        Plot.dot(points, { ...position, fill: colors.model, r: 2.5 }),
        Plot.dot(used, { ...position, fill: colors.alert, stroke: "white", r: 6 })
      ]
    })
  })
}

const worthOf = ({ worth }: Gain): string => `${Text.significant(worth, 3)} times`

const reading = (analysis: Analysis): string => {
  const { fit, gains } = analysis
  const used = gains.find((gain) => isUsed(analysis, gain))
  return Text.sentences(
    "The better a likelihood suits the residuals, the more precise a two-step estimate of the dynamics.",
    `The best here is ${describeLikelihood(gains[0].likelihood)}: a Gaussian fit would need ${worthOf(gains[0])} the data to match it.`,
    used === gains[0]
      ? "It is the one used."
      : `This fit's own is ${QuasiLikelihood.label(fit.likelihood)}${used ? `, at ${worthOf(used)}` : ""}.`,
    warns(fit, "ManyZeros") &&
      "Zero returns flatter the likelihoods with a sharp peak, so do not rely on these figures.",
    (warns(fit, "HeavyTails") || warns(fit, "Outlier")) &&
      "A few extreme residuals rule the multiples, so they are rough."
  )
}

/** The model `auto` has a fixed likelihood and no second step, so this does not apply to it. */
export const efficiencySection = (analysis: Analysis): Section | false =>
  !methodOf(analysis.fit).hasPrior &&
  section(
    "Efficiency of each likelihood",
    analysis.gains.length === 0 ? "No candidate can be measured on these residuals." : reading(analysis),
    pairs(families.map((family) => chart(analysis, family)))
  )
