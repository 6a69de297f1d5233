/** What `garch study` can run: for each study, the flags that apply to it and how its result is shown. */

import type { FileSystem } from "@effect/platform/FileSystem"
import { summarizePopulationTable } from "@effect-garch/report/studies/summarizeEfficiency"
import { listEmpiricalWarnings, summarizeEmpirical } from "@effect-garch/report/studies/summarizeEmpirical"
import {
  listFailures,
  summarizeMonteCarlo,
  summarizeSimulationTable
} from "@effect-garch/report/studies/summarizeMonteCarlo"
import {
  listNormalityFailures,
  normalitySvg,
  summarizeNormality
} from "@effect-garch/report/studies/summarizeNormality"
import { type Design, InvalidDesign, type StudySize } from "@effect-garch/studies/Design"
import * as Designs from "@effect-garch/studies/Designs"
import { empiricalStudy } from "@effect-garch/studies/empirical"
import type { MonteCarloResult } from "@effect-garch/studies/MonteCarloResult"
import { monteCarlo } from "@effect-garch/studies/monteCarlo"
import { normalityStudy } from "@effect-garch/studies/normality"
import {
  type PopulationTable,
  populationTable,
  type SimulationTable,
  simulationTable
} from "@effect-garch/studies/tables"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { badFlag, type Failure, UsageError } from "./errors.js"
import * as Files from "./Files.js"
import * as Flag from "./Flag.js"
import { encodeFit } from "./formats/results.js"
import * as Output from "./Output.js"
import { executionFlags, resumeFlag } from "./options/execution.js"
import { fitConfig, inputFlags, modelFlags, readFor } from "./options/model.js"

const sizeFlags = {
  replications: Flag.integer("N", "Samples under each distribution (default: the study's own)"),
  n: Flag.integer("N", "The length of each sample (default: the study's own)"),
  seed: Flag.integer("N", "The same seed gives the same result (default 0)")
}
const simulationFlags = { ...Flag.group("Simulations", sizeFlags), ...executionFlags, ...resumeFlag }
const svgFlag = Flag.group("Simulations", { svg: Flag.text("FILE", "Draw the histograms of normality in a file") })
const configFlag = Flag.group("Simulations", { config: Flag.text("FILE", "Your own design as JSON, in place of NAME") })
const { model, p, q, mean, presample, maxPersistence } = modelFlags
const fitFlags = {
  model,
  p,
  q,
  mean: { ...mean, description: "The mean. Values: zero, constant (default: zero)" },
  presample,
  maxPersistence
}
const empiricalFlags = {
  ...Flag.group("The empirical study", {
    data: Flag.text("FILE", "Prices or returns, or - for standard input"),
    ...fitFlags
  }),
  ...inputFlags
}

export const flags = { ...configFlag, ...simulationFlags, ...svgFlag, ...empiricalFlags }
type Values = Flag.Values<typeof flags>

export const sizeOf = (values: Values) => Flag.pick(sizeFlags, values)

export interface Findings {
  readonly json: object
  readonly text: string
  readonly warnings: ReadonlyArray<string>
  /** Whether a simulation ended with no figures, because its replications failed. */
  readonly isEmpty?: boolean
  readonly svg?: string | undefined
}

export interface Study {
  readonly flags: Flag.Flags
  /** The design, if it is the user's: a checkpoint belongs to it. */
  readonly design?: unknown
  readonly run: (values: Values) => Effect.Effect<Findings, Failure, FileSystem>
}

const population = (table: PopulationTable["table"]): Study => ({
  flags: {},
  run: () =>
    Effect.map(populationTable(table), (json) => ({ json, text: summarizePopulationTable(json), warnings: [] }))
})

const monteCarloStudy = <Result extends MonteCarloResult>(
  run: (size: StudySize) => Effect.Effect<Result, Failure>,
  summarize: (result: Result) => string
): Study => ({
  flags: simulationFlags,
  run: (values) =>
    Effect.map(run(sizeOf(values)), (json) => ({
      json,
      text: summarize(json),
      isEmpty: json.laws.every(({ estimators }) => estimators.every(({ parameters }) => parameters.length === 0)),
      warnings: listFailures(json)
    }))
})

const simulation = (table: SimulationTable["table"]): Study =>
  monteCarloStudy((size) => simulationTable(table, size), summarizeSimulationTable)

const experiment = (design: Design): Study =>
  monteCarloStudy((size) => monteCarlo({ ...design, ...size }), summarizeMonteCarlo)

const normality: Study = {
  flags: { ...simulationFlags, ...svgFlag },
  run: (values) =>
    Effect.map(normalityStudy(sizeOf(values)), (json) => ({
      json,
      text: summarizeNormality(json),
      warnings: listNormalityFailures(json),
      svg: normalitySvg(json)
    }))
}

const empirical: Study = {
  flags: empiricalFlags,
  run: Effect.fnUntraced(function* (values) {
    if (values.data === undefined) return yield* badFlag("data", "is needed: give a file of prices or returns")
    const options = yield* fitConfig(Flag.pick(fitFlags, values))
    const series = yield* readFor(values.data, values)
    yield* Effect.forEach(series.assumptions, Output.note)
    const fits = yield* Effect.tapError(empiricalStudy(series, options), () => Output.warnings(series.warnings))
    return {
      json: Record.map({ ...fits }, (fit) => encodeFit(fit)),
      text: summarizeEmpirical(fits),
      warnings: listEmpiricalWarnings(fits)
    }
  })
}

const papersOwn: Readonly<Record<string, Study>> = {
  table1: population(1),
  table2: population(2),
  table3: population(3),
  table4: population(4),
  normality,
  table5: simulation(5),
  table6: simulation(6),
  table7: simulation(7)
}

/** Everything in the paper that needs no data, in its order. */
const paper: Study = {
  flags: normality.flags,
  run: (values) =>
    Effect.map(Effect.all(Record.map(papersOwn, (study) => study.run(values))), (parts) => ({
      json: Record.map(parts, ({ json }) => json),
      text: Object.values(parts)
        .map(({ text }) => text)
        .join("\n\n\n"),
      warnings: Object.values(parts).flatMap(({ warnings }) => warnings),
      svg: parts.normality.svg
    }))
}

export const named: Readonly<Record<string, Study>> = {
  ...papersOwn,
  paper,
  empirical,
  coverage: experiment(Designs.coverage),
  "mle-gap": experiment(Designs.mleGap),
  skew: experiment(Designs.skew),
  "skew-coverage": experiment(Designs.skewCoverage)
}

/** The design in a JSON file. `monteCarlo` checks it, and a fault is named where it was written. */
export const fromFile = Effect.fnUntraced(function* (path: string) {
  const json = yield* Effect.mapError(Files.readJson(path), ({ message }) => new UsageError({ message }))
  if (!Predicate.isRecord(json)) return yield* new UsageError({ message: `"${path}" must hold a design as an object.` })
  const study: Study = {
    flags: { ...simulationFlags, ...configFlag },
    design: json,
    run: (values) =>
      Effect.mapError(experiment(json as Design).run(values), (error) =>
        error instanceof InvalidDesign && !(error.option in sizeOf(values))
          ? new UsageError({ message: `In "${path}", "${error.option}" ${error.reason}.` })
          : error
      )
  }
  return study
})
