/** Monte Carlo results as text. */
import type { Design } from "@effect-garch/studies/Design"
import type { Failure, Measured, MonteCarloResult } from "@effect-garch/studies/MonteCarloResult"
import type { SimulationTable } from "@effect-garch/studies/tables"
import { absent, count, percent, significant, table, wrap } from "../text/Text.js"

type Law = MonteCarloResult["laws"][number]

const mostChoicesShown = 5

/** `1.53 (1.36, 1.71)`. */
const withInterval = (figure: Measured | null, format: (value: number) => string): string =>
  figure === null ? absent : `${format(figure.value)} (${figure.interval.map((end) => format(end)).join(", ")})`

const ratioText = (value: number): string => (value < 10 ? value.toFixed(2) : significant(value, 3))

export const describeDesign = ({ parameters, n, replications, seed }: Design): string => {
  const truth = Object.entries(parameters).flatMap(([name, value]) =>
    String(value ?? "") === "" ? [] : `${name} = ${value}`
  )
  return wrap(
    `${count(replications)} samples of ${count(n)} at ${truth.join(", ")}, from seed ${seed}. ` +
      "Brackets and ± give 95% Monte Carlo intervals."
  )
}

/** Each kind of failure, after a `subject` that says where it happened. */
export const describeFailures = (subject: string, failures: ReadonlyArray<Failure>, total: number): Array<string> =>
  failures.map(
    ({ error, count: times, firstReplication, message }) =>
      `${subject} failed in ${count(times)} of ${count(total)} replications, which its figures leave out. ` +
      `${error}, first in replication ${firstReplication}: ${message}`
  )

/** One sentence or two for each kind of failed replication. */
export const listFailures = ({ design, laws }: MonteCarloResult): Array<string> =>
  laws.flatMap(({ innovation, estimators }) =>
    estimators.flatMap(({ name, failures }) =>
      describeFailures(`Under ${innovation}, ${name}`, failures, design.replications)
    )
  )

export const failureSection = (failures: ReadonlyArray<string>): string =>
  failures.length === 0 ? "No replication failed." : failures.map((failure) => wrap(failure)).join("\n")

const errorTable = ({ innovation, estimators }: Law): string =>
  table(
    [
      [innovation, "", "Bias", "±", "SD", "Robust SD", "RMSE"],
      ...estimators.flatMap(({ name, parameters }) =>
        parameters.map(({ name: parameter, bias, standardDeviation, robustDeviation, rootMeanSquaredError }, i) => [
          i === 0 ? `  ${name}` : "",
          parameter,
          significant(bias.value, 3),
          significant(bias.interval[1] - bias.value, 2),
          ...[standardDeviation, robustDeviation, rootMeanSquaredError].map((value) => significant(value, 3))
        ])
      )
    ],
    2
  )

const coverageTable = ({ laws }: MonteCarloResult): string =>
  table(
    [
      ["Coverage", "", "", "Intervals that held the truth", "No interval"],
      ...laws.flatMap(({ innovation, estimators }) =>
        estimators.flatMap(({ name, parameters }) =>
          parameters.map(({ name: parameter, coverage }, i) => [
            ...(i === 0 ? [innovation, name] : ["", ""]),
            parameter,
            withInterval(coverage, percent),
            count(coverage?.withoutInterval ?? 0)
          ])
        )
      )
    ],
    3
  )

const comparisonTables = ({ laws }: MonteCarloResult, printed?: SimulationTable["printed"]): Array<string> =>
  laws[0].comparisons.map(({ numerator, denominator }, pair) => {
    const paper = (cell: string): Array<string> => (printed ? [cell] : [])
    const rows = laws.flatMap(({ innovation, comparisons }, law) =>
      comparisons[pair].ratios.map(({ name, variance, meanSquaredError, robustVariance }, i) => [
        i === 0 ? innovation : "",
        name,
        withInterval(variance, ratioText),
        ...paper(ratioText(printed?.[law][pair].variance[i] ?? 0)),
        withInterval(meanSquaredError, ratioText),
        ...paper(ratioText(printed?.[law][pair].meanSquaredError[i] ?? 0)),
        withInterval(robustVariance, ratioText)
      ])
    )
    const header = ["Shocks", "", "Variance", ...paper("Paper"), "MSE", ...paper("Paper"), "Robust variance"]
    const title = `Ratios of ${numerator} to ${denominator}: above 1, ${denominator} is the more precise`
    return `${wrap(title)}\n${table([header, ...rows], 2)}`
  })

const choiceSections = ({ laws }: MonteCarloResult): Array<string> => {
  const lines = laws.flatMap(({ innovation, estimators }) =>
    estimators
      .filter(({ chosen }) => chosen.length > 0)
      .map(({ name, chosen, succeeded }) => {
        const shares = chosen
          .slice(0, mostChoicesShown)
          .map((each) => `${each.likelihood} ${percent(each.count / succeeded, 0)}`)
        return [innovation, name, shares.join(", ")]
      })
  )
  return lines.length === 0 ? [] : [`Likelihoods chosen most often\n${table(lines, 3)}`]
}

const robustNote = wrap("Robust figures come from the interquartile range, so a few wild estimates cannot move them.")

/** Errors, coverage and comparisons of any design. */
export const summarizeMonteCarlo = (result: MonteCarloResult): string =>
  [
    describeDesign(result.design),
    ...result.laws.map(errorTable),
    ...(result.design.coverage ? [coverageTable(result)] : []),
    ...comparisonTables(result),
    ...choiceSections(result),
    `${robustNote}\n${failureSection(listFailures(result))}`
  ].join("\n\n")

/** One of Tables 5 to 7, beside the paper's figures. */
export const summarizeSimulationTable = (result: SimulationTable): string =>
  [
    `Table ${result.table}\n${describeDesign(result.design)}`,
    ...(result.table === 7
      ? [wrap("The paper does not define its stable distributions, so compare in direction only.")]
      : []),
    ...comparisonTables(result, result.printed),
    ...choiceSections(result),
    `${robustNote}\n${failureSection(listFailures(result))}`
  ].join("\n\n")
