import { describe, it } from "@effect/vitest"
import { Model } from "@effect-garch/garch-model"
import * as E from "@effect-garch/garch-model/Expression"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { QuasiLikelihood } from "../../distributions/src/index.js"
import { between } from "../../garch-model/test/support.js"
import { Series } from "../src/index.js"
import { Arena, heap, view } from "../src/internal/columns/columns.js"
import { scalarOperations } from "../src/internal/columns/scalarOperations.js"
import { wasm } from "../src/internal/columns/wasm.js"
import { returns } from "../src/internal/compiler/Formulas.js"
import { Graph } from "../src/internal/compiler/Graph.js"
import { scalarRunner } from "../src/internal/compiler/Loop.js"
import { compile } from "../src/internal/compiler/Program.js"
import { Sweep } from "../src/internal/compiler/Sweep.js"
import { simdRunners } from "../src/internal/compiler/simdRunners.js"
import * as Problem from "../src/internal/problem/Problem.js"
import { assertNear, seeds, simulated } from "./support.js"

const earlier = (values, lag, before) => values.map((_, t) => (t < lag ? before : values[t - lag]))

const recurse = (input, next) => {
  const values = []
  for (const t of input.keys()) values.push(input[t] + next(values, t))
  return values
}

/** Each makes a formula from two others, beside its values by a plain loop. All keep the values near 1 in size. */
const operations = {
  add: (_, a, b) => [E.multiply(0.5, E.add(a.formula, b.formula)), a.values.map((x, t) => 0.5 * (x + b.values[t]))],
  subtract: (_, a, b) => [E.subtract(a.formula, b.formula), a.values.map((x, t) => x - b.values[t])],
  multiply: (_, a, b) => [
    E.multiply(a.formula, E.sqrt(E.abs(b.formula))),
    a.values.map((x, t) => x * Math.sqrt(Math.abs(b.values[t])))
  ],
  reciprocal: (_, a) => [E.reciprocal(E.add(1, E.square(a.formula))), a.values.map((x) => 1 / (1 + x * x))],
  sign: (_, a, _b, _r, data) => [
    E.multiply(E.sign(returns), a.formula),
    a.values.map((x, t) => Math.sign(data[t]) * x)
  ],
  exp: (_, a) => [E.exp(E.negate(E.abs(a.formula))), a.values.map((x) => Math.exp(-Math.abs(x)))],
  log: (_, a) => [E.log(E.add(1, E.abs(a.formula))), a.values.map((x) => Math.log(1 + Math.abs(x)))],
  earlier: (graph, a, _b, { lag, before }) => [
    graph.earlier(a.formula, lag, E.of(before)),
    earlier(a.values, lag, before)
  ],
  filter: (graph, a, _b, { weights }) => [
    graph.track(a.formula, E.zero, weights.map(E.of)),
    recurse(a.values, (past, t) => weights.reduce((sum, weight, j) => sum + weight * (past[t - j - 1] ?? 0), 0))
  ],
  steady: (graph, _a, _b, { weights: [weight] }, data) => [
    graph.track(E.of(0.6), E.zero, [E.of(weight)]),
    recurse(
      data.map(() => 0.6),
      (past, t) => weight * (past[t - 1] ?? 0)
    )
  ],
  varying: (graph, a, b) => [
    graph.track(a.formula, E.zero, [E.reciprocal(E.add(2, E.abs(b.formula)))]),
    recurse(a.values, (past, t) => (past[t - 1] ?? 0) / (2 + Math.abs(b.values[t])))
  ],
  feedback: (graph, a, b) => {
    const name = `fed ${a.formula.id} ${b.formula.id}`
    const size = E.add(1, E.abs(E.variable(name)), E.abs(b.formula))
    const feedback = E.multiply(0.3, E.add(E.log(size), E.exp(E.negate(size))))
    const effect = (size) => 0.3 * (Math.log(size) + Math.exp(-size))
    return [
      graph.define(name, { kind: "track", input: a.formula, before: E.zero, weights: [], feedback }),
      recurse(a.values, (past, t) => (t === 0 ? 0 : effect(1 + Math.abs(past[t - 1]) + Math.abs(b.values[t - 1]))))
    ]
  }
}

const recipes = fc.array(
  fc.record({
    name: fc.constantFrom(...Object.keys(operations)),
    picks: fc.tuple(fc.nat(3), fc.nat(20)),
    lag: fc.integer({ min: 1, max: 5 }),
    before: fc.constantFrom(0, 0.7),
    weights: fc.array(between(0.01, 0.2), { minLength: 1, maxLength: 4 }),
    use: fc.constantFrom("first column", "first sum", "later column", "later sum", "none")
  }),
  { minLength: 1, maxLength: 14 }
)

describe.each([
  ["in WebAssembly", (loops) => simdRunners(loops, wasm)],
  ["on a tape", (loops) => loops.map(scalarRunner)]
])("a program %s", (_, runnersOf) => {
  it.prop(
    "gives the columns and sums of plain loops, whatever its formulas and however the blocks fall",
    [recipes, fc.integer({ min: 30, max: 70 }), fc.constantFrom(2, 8, 34, 100), seeds],
    ([recipe, n, blockLength, seed]) => {
      const series = Effect.runSync(Series.make(simulated({ n, seed })))
      const graph = new Graph()
      const data = [...series.standardized]
      const nodes = [{ formula: returns, values: data, use: "later sum" }]
      for (const each of recipe) {
        const [a, b] = each.picks.map((pick) => nodes.at(-1 - (pick % nodes.length)))
        const [formula, values] = operations[each.name](graph, a, b, each, data)
        nodes.push({ formula, values, use: each.use })
      }
      const used = (use) => nodes.filter((node) => node.use === use)
      const queries = ["first", "later"].map((when) => {
        const [filled, summed] = [used(`${when} column`), used(`${when} sum`)]
        const [columns, sums] = [filled, summed].map((list) => list.map(({ formula }) => formula))
        return { columns, sums, filled, summed, totals: new Float64Array(sums.length) }
      })
      const problem = Problem.make(series, Model.make({}), { likelihood: QuasiLikelihood.gaussian, eta: 1 })
      const sweep = new Sweep(problem, compile({ graph, blockLength, given: [[returns]], queries }, runnersOf))
      const assertSame = (actual, expected) =>
        assertNear(
          [...actual],
          expected,
          1e-7,
          expected.map((value) => 1 + Math.abs(value))
        )

      while (sweep.next()) {
        for (const query of queries) {
          sweep.run(query, query.totals)
          for (const { formula, values } of query.filled)
            assertSame(
              view(sweep.column(formula), sweep.length),
              values.slice(sweep.offset, sweep.offset + sweep.length)
            )
        }
      }
      for (const { totals, summed } of queries)
        assertSame(
          totals,
          summed.map(({ values }) => values.reduce((sum, value) => sum + value))
        )
    },
    { fastCheck: { numRuns: 300 } }
  )
})

describe.each([
  ["in WebAssembly", wasm],
  ["in TypeScript", scalarOperations(heap)]
])("an adjoint %s", (_, { runBackwards, runBackwardsVarying }) => {
  const weights = fc.array(between(-1, 1), { minLength: 1, maxLength: 24, size: "max" })
  /** The adjoint goes on from these values, which follow the block. */
  const later = [0.3, -0.2, 0.5, 0.1]
  const assertRuns = (given, decays, run, next) => {
    const arena = new Arena(32)
    const [target, source, ofDecays] = [[...given.map(() => Number.NaN), ...later], given, decays].map((values) => {
      const column = arena.take()
      view(column, 32).fill(Number.NaN).set(values)
      return column
    })
    run(given.length, target, source, ofDecays, decays.length)
    const expected = [...given, ...later]
    for (let t = given.length - 1; t >= 0; t--) expected[t] += next(expected, t)
    assertNear(
      view(target, expected.length),
      expected,
      1e-13,
      expected.map(() => 1)
    )
  }

  it.prop(
    "is the recursion run from the end",
    [weights, fc.array(between(0, 0.3), { maxLength: 4 })],
    ([given, decays]) =>
      assertRuns(given, decays, runBackwards, (values, t) =>
        decays.reduce((sum, decay, j) => sum + decay * values[t + j + 1], 0)
      )
  )

  it.prop("is so too where the decay varies", [weights], ([given]) => {
    const decays = given.map((_, t) => Math.cos(t))
    assertRuns(given, decays, runBackwardsVarying, (values, t) => decays[t] * values[t + 1])
  })
})
