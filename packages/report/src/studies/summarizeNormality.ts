/** The normality check of section 5.2 as text and as a picture. */
import type { NormalityStudy, StandardizedEstimates } from "@effect-garch/studies/normality"
import { count, percent, significant, table, wrap } from "../text/Text.js"
import { describeDesign, describeFailures, failureSection } from "./summarizeMonteCarlo.js"

const tallest = (parameters: NormalityStudy["parameters"]): number =>
  Math.max(...parameters.flatMap(({ histogram }) => histogram.bins.flatMap((bin) => [bin.count, bin.expected])))

const outside = ({ histogram: { below, above } }: StandardizedEstimates): string =>
  `${count(below)} below -4, ${count(above)} above 4`

const textHeight = 10

/** Two characters a bin: `#` up to the count, and `o` at the height that a standard normal law gives. */
const textHistogram = (parameter: StandardizedEstimates, top: number): string => {
  const level = (value: number): number => Math.round((textHeight * value) / top)
  const { bins } = parameter.histogram
  const line = (height: number): string =>
    bins
      .map((bin) => {
        const fill = level(bin.count) >= height ? "#" : " "
        return fill + (level(bin.expected) === height ? "o" : fill)
      })
      .join("")
      .trimEnd()
  const axis = bins.map(({ from }) => (Number.isInteger(from) ? "+-" : "--")).join("")
  const ticks = bins.filter(({ from }) => Number.isInteger(from)).map(({ from }) => String(from).padEnd(8))
  return [
    `${parameter.name} (${outside(parameter)})`,
    ...Array.from({ length: textHeight }, (_, row) => line(textHeight - row)),
    `${axis}+`,
    `${ticks.join("")}4`
  ].join("\n")
}

export const listNormalityFailures = ({ design, failures }: NormalityStudy): Array<string> =>
  describeFailures("The two-step fit", failures, design.replications)

export const summarizeNormality = (study: NormalityStudy): string => {
  const { design, parameters } = study
  const fixed = (value: number): string => value.toFixed(3)
  const row = (label: string, cell: (parameter: StandardizedEstimates) => string) => [label, ...parameters.map(cell)]
  const reach = (label: string, key: "mean" | "standardDeviation") => [
    row(label, (each) => fixed(each[key].value)),
    row("  ±", (each) => fixed(each[key].interval[1] - each[key].value))
  ]
  return [
    `Section 5.2: the two-step t:4 fit under ${design.innovations[0]} shocks\n${describeDesign(design)}`,
    table([
      row("", ({ name }) => name),
      row("Truth", ({ truth }) => significant(truth)),
      row("Theorem 4's SD", ({ asymptoticDeviation }) => significant(asymptoticDeviation, 3)),
      ...reach("Mean of z", "mean"),
      ...reach("SD of z", "standardDeviation"),
      row("Robust SD of z", ({ robustDeviation }) => fixed(robustDeviation)),
      row("Skewness", ({ skewness }) => fixed(skewness)),
      row("Within ±1.96", ({ within95 }) => percent(within95.value)),
      row("  ±", ({ within95: { interval } }) => percent((interval[1] - interval[0]) / 2))
    ]),
    wrap("z is an estimate less the truth, over Theorem 4's SD. Below, # is its histogram and o the standard normal."),
    ...parameters.map((parameter) => textHistogram(parameter, tallest(parameters))),
    failureSection(listNormalityFailures(study))
  ].join("\n\n")
}

const panel = { width: 320, height: 150, margin: 30, header: 46 }
const symbols: Readonly<Record<string, string>> = { sigma: "σ", a1: "a", b1: "b", eta: "η" }

const svgPanel = (parameter: StandardizedEstimates, top: number): string => {
  const { bins } = parameter.histogram
  const x = (z: number): string => ((panel.width * (z + 4)) / 8).toFixed(1)
  const y = (value: number): string => (panel.height * (1 - value / top)).toFixed(1)
  const bars = bins.map((bin) => `M${x(bin.from + 0.01)} ${y(0)}V${y(bin.count)}H${x(bin.to - 0.01)}V${y(0)}z`)
  const curve = bins.map(({ from, to, expected }) => `${x((from + to) / 2)},${y(expected)}`)
  const ticks = [-4, -2, 0, 2, 4].map(
    (z) => `<text x="${x(z)}" y="${panel.height + 16}" text-anchor="middle">${z}</text>`
  )
  const note = (line: number, text: string) =>
    `<text x="${panel.width}" y="${14 * line}" text-anchor="end">${text}</text>`
  return [
    `<path d="${bars.join("")}" fill="#9ec1e0"/>`,
    `<polyline points="${curve.join(" ")}" fill="none" stroke="#1a1a1a" stroke-width="1.5"/>`,
    `<path d="M0 ${y(0)}H${panel.width}" stroke="#666"/>`,
    `<text y="18" font-size="20" font-style="italic">${symbols[parameter.name]}</text>`,
    note(1, `mean ${parameter.mean.value.toFixed(3)}`),
    note(2, `SD ${parameter.standardDeviation.value.toFixed(3)}`),
    note(3, `${count(parameter.histogram.below + parameter.histogram.above)} beyond ±4`),
    ...ticks
  ].join("\n")
}

/** The paper's Figure 1: a histogram for each parameter under the standard normal density. */
export const normalitySvg = ({ design, succeeded, parameters }: NormalityStudy): string => {
  const across = panel.width + 2 * panel.margin
  const down = panel.height + 1.5 * panel.margin
  const title = `Standardised estimates (bars) and the standard normal (line): ${count(succeeded)} samples of ${count(design.n)}`
  const place = (parameter: StandardizedEstimates, i: number): string =>
    `<g transform="translate(${panel.margin + (i % 2) * across} ${panel.header + Math.floor(i / 2) * down})">\n` +
    `${svgPanel(parameter, tallest(parameters))}\n</g>`
  const size = `width="${2 * across}" height="${panel.header + 2 * down}"`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="sans-serif" font-size="12" fill="#1a1a1a">`,
    `<title>${title}</title>`,
    `<rect ${size} fill="#fff"/>`,
    `<text x="${panel.margin}" y="24" font-size="14">${title}</text>`,
    ...parameters.map(place),
    "</svg>\n"
  ].join("\n")
}
