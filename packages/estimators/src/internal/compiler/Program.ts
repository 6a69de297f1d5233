/** Some formulas of a graph, compiled once for a model. A `Sweep` runs them on a series. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import { Tape } from "@effect-garch/garch-model/Tape"
import { wasm } from "../columns/wasm.js"
import type { Graph, LongLag } from "./Graph.js"
import { initialValues, type Loop, type Runner, scalarRunner } from "./Loop.js"
import { Lowering } from "./Lowering.js"
import { type Draft, type FunctionStage, type LongLagDraft, Planner } from "./Planner.js"
import { simdRunners } from "./simdRunners.js"

/** What the caller asks for at one time. Between queries it may fill columns and set variables. */
export interface Query {
  readonly columns?: ReadonlyArray<Expression>
  readonly sums?: ReadonlyArray<Expression>
  /** Formulas that do not vary. */
  readonly numbers?: ReadonlyArray<Expression>
}

export interface Request {
  readonly graph: Graph
  readonly blockLength: number
  /** The columns that the caller fills. The variables after the first of a list are the same column 1, 2, … periods later. */
  readonly given: ReadonlyArray<ReadonlyArray<Expression>>
  readonly queries: ReadonlyArray<Query>
  /** The variables that take the first positions among the inputs. */
  readonly coefficients?: ReadonlyArray<Expression>
}

/** A loop. Its tape gives its `initialValues`. */
export interface LoopStage {
  readonly loop: Loop
  readonly tape: Tape
  readonly run: Runner
}

/** Its tape gives the value before the sample. */
export type LongLagStage = LongLagDraft & { readonly tape: Tape }

export interface PlannedQuery {
  /** The stages that it adds to those of the queries before. */
  readonly from: number
  readonly to: number
  readonly numbers: Tape
}

/** The sample averages that the formulas need. Their places among the inputs follow the coefficients'. */
interface Averages {
  /** Room for their sums, which a sweep uses only while it begins. */
  readonly sums: Float64Array
  /** The query that sums them, which comes first, and whether it takes each coefficient. */
  readonly query: Query
  readonly takes: ReadonlyArray<boolean>
}

export interface Program {
  readonly blockLength: number
  readonly bytes: number
  /** Where each column lies that is given or asked for. */
  readonly places: ReadonlyMap<Expression, number>
  /** The position of each variable that stands for a number, among the inputs of every tape. */
  readonly inputs: ReadonlyMap<Expression, number>
  /** The inputs before any is set. */
  readonly zeros: ReadonlyArray<number>
  readonly averages: Averages
  readonly stages: ReadonlyArray<LoopStage | FunctionStage | LongLagStage>
  readonly longLags: ReadonlyArray<LongLag>
  readonly queries: ReadonlyMap<Query, PlannedQuery>
}

/** The position of each variable in some formulas, after those that are known already. */
const positionsIn = (formulas: ReadonlyArray<Expression>, known: ReadonlyArray<Expression>) => {
  const positions = new Map<Expression, number>()
  const place = (symbol: Expression) => positions.has(symbol) || positions.set(symbol, positions.size)
  known.forEach(place)
  for (const { variables } of new Set(formulas)) variables.forEach(place)
  return positions
}

/** Zeros in an array that V8 holds as doubles from the start, so that all sweeps' inputs have one shape. */
const doubles = (length: number): Array<number> => new Array<number>(length).fill(0.5).fill(0)

/** A runtime may allow WebAssembly to be compiled only while it starts. */
const fastestRunners = (loops: ReadonlyArray<Loop>): ReadonlyArray<Runner> => {
  try {
    if (wasm) return simdRunners(loops, wasm)
  } catch {}
  return loops.map(scalarRunner)
}

export const compile = (request: Request, runnersOf = fastestRunners): Program => {
  const { graph, blockLength, given, queries, coefficients = [] } = request
  const lowering = new Lowering(graph, new Set(given.flat()), wasm !== null)
  const lowered = (formulas: ReadonlyArray<Expression> = []) => formulas.map((formula) => lowering.of(formula))
  // Only now is it known which averages are needed.
  for (const { columns, sums, numbers } of queries) [columns, sums, numbers].forEach(lowered)
  const symbols = [...lowering.averages]
  const averaging = { sums: symbols.map(({ operands }) => operands[0]) }

  const planner = new Planner(lowering, blockLength)
  for (const [column, ...leads] of given) {
    const at = planner.reserve(column)
    for (let lead = 1; lead <= leads.length; lead++) planner.places.set(leads[lead - 1], at + 8 * lead)
  }
  const planned = [averaging, ...queries].map((query: Query) => {
    const from = planner.stages.length
    planner.add(lowered(query.columns), lowered(query.sums))
    return { query, from, to: planner.stages.length, numbers: lowered(query.numbers) }
  })

  const loops = planner.stages.filter((stage) => "sums" in stage)
  const runners = runnersOf(loops)
  const delays = [...lowering.delays.values()]
  const befores = delays.map(({ before }) => before)
  const positions = positionsIn(
    befores.concat(...loops.map(({ constants }) => constants), ...planned.map(({ numbers }) => numbers)),
    coefficients.concat(symbols)
  )
  const inputs = [...positions.keys()]
  const toStage = (loop: Draft): LoopStage => ({
    loop,
    tape: new Tape(initialValues(loop), inputs),
    run: loop.delays.some(({ longLag }) => longLag) ? scalarRunner(loop) : runners[loops.indexOf(loop)]
  })
  const averaged = positionsIn(
    planner.stages.slice(0, planned[0].to).flatMap((stage) => ("sums" in stage ? initialValues(stage) : [])),
    []
  )
  const longLags = delays.flatMap(({ longLag }) => longLag ?? [])
  const asked = [...given.flat(), ...queries.flatMap(({ columns = [] }) => columns)]
  return {
    blockLength,
    bytes: planner.bytes,
    places: new Map(asked.map((formula) => [formula, planner.places.get(lowering.of(formula)) ?? Number.NaN])),
    inputs: positions,
    zeros: doubles(inputs.length),
    averages: {
      sums: new Float64Array(symbols.length),
      query: averaging,
      // The weights of a long lag are not among a loop's constants.
      takes: coefficients.map((each) => averaged.has(each) || longLags.length > 0)
    },
    stages: planner.stages.map((stage) =>
      "sums" in stage
        ? toStage(stage)
        : "weights" in stage
          ? { ...stage, tape: new Tape([stage.before], inputs) }
          : stage
    ),
    longLags,
    queries: new Map(
      planned.map(({ query, from, to, numbers }) => [query, { from, to, numbers: new Tape(numbers, inputs) }])
    )
  }
}
