/** Population figures as text. */
import type { PopulationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import type { PopulationTable } from "@effect-garch/studies/tables"
import { absent, percent, significant, table, wrap } from "../text/Text.js"

/** Quadrature leaves noise near 1e-15 in a figure that is exactly 0. */
const figure = (value: number | null): string => significant(value !== null && Math.abs(value) < 1e-9 ? 0 : value)

const verdicts = ({ eta, A, gaussianA, mleA }: PopulationEfficiency): Array<string> => {
  const bias = eta * eta - 1
  const times = (top: number, bottom: number): string => significant(top / bottom, 3)
  return [
    Math.abs(bias) < 5e-4
      ? "An unscaled fit gets omega and alpha right, to within 0.05%."
      : `An unscaled fit makes omega and alpha ${percent(Math.abs(bias))} too ${bias > 0 ? "large" : "small"}.`,
    A === null
      ? "These shocks are too heavy-tailed for this likelihood: its estimates have no finite variance."
      : gaussianA === null
        ? "The shocks have no fourth moment, so only the two-step estimates of a and b converge at the usual rate."
        : `For a and b, the Gaussian fit's variance is ${times(gaussianA, A)} times the two-step fit's.`,
    ...(A === null || mleA === null ? [] : [`The two-step fit's variance is ${times(A, mleA)} times the MLE's.`])
  ]
}

/** What `garch efficiency` prints. */
export const summarizeEfficiency = (
  result: PopulationEfficiency & { readonly likelihood: string; readonly innovation: string }
): string => {
  const rows: ReadonlyArray<readonly [string, number | null]> = [
    ["Scale, eta", result.eta],
    ["Variance factor, A", result.A],
    ["  of the Gaussian fit", result.gaussianA],
    ["  of the MLE", result.mleA],
    ["Efficiency gain, mu", result.efficiencyGain],
    ["Aggregation weight, w*", result.weight]
  ]
  const lacking = rows.some(([, value]) => value === null) ? [`"${absent}" is infinite or undefined.`] : []
  return [
    `The likelihood ${result.likelihood} under ${result.innovation} shocks`,
    table(rows.map(([name, value]) => [name, figure(value)])),
    wrap([...verdicts(result), ...lacking].join(" "))
  ].join("\n\n")
}

const agreement = 0.01

/** One of Tables 1 to 4, with the paper's row under each of ours. */
export const summarizePopulationTable = ({ table: number, quantity, innovations, rows }: PopulationTable): string => {
  const cell = (value: number): string => value.toFixed(Math.abs(value) < 100 ? 3 : 1)
  const gaps = rows.flatMap(({ cells }) => cells.map(({ exact, printed }) => Math.abs(exact - printed)))
  const agreeing = gaps.filter((gap) => gap <= agreement).length
  return [
    `Table ${number}: ${quantity === "eta" ? "eta" : "the efficiency gain mu"} by likelihood (rows) and shocks (columns)`,
    table([
      ["", ...innovations],
      ...rows.flatMap(({ likelihood, cells }) => [
        [likelihood, ...cells.map(({ exact }) => cell(exact))],
        [" paper", ...cells.map(({ printed }) => cell(printed))]
      ])
    ]),
    `${agreeing} of ${gaps.length} printed cells are within ${agreement}. The largest gap is ${cell(Math.max(...gaps))}.`
  ].join("\n\n")
}
