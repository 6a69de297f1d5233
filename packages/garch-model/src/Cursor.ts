import { level, regressor, shock } from "./Equation.js"
import { square, zero } from "./Expression.js"
import type { Parameters } from "./Parameters.js"
import * as State from "./State.js"
import { Tape } from "./Tape.js"
import * as VarianceModel from "./VarianceModel.js"

/** Both tapes take θ, then the level. The first also takes the shock and the regressors. */
const compile = ({ news, definition, symbols, form }: VarianceModel.VarianceModel) => {
  const regressors = Array.from({ length: form.regressors }, (_, index) => regressor(index))
  const { components, offset = zero, volatility } = definition
  return {
    news: new Tape(
      news.map(({ value }) => value),
      [...symbols, level, shock, ...regressors]
    ),
    variance: new Tape([square(volatility)], [...symbols, level]),
    constants: new Tape([offset, ...components.map(({ constant = zero }) => constant)], symbols)
  }
}

const compiled = new WeakMap<VarianceModel.VarianceModel, ReturnType<typeof compile>>()

/** A weight on each of some places in the memory. */
interface Sum {
  readonly constant: number
  readonly weights: ReadonlyArray<number>
  readonly places: ReadonlyArray<number>
}

const total = ({ constant, weights, places }: Sum, memory: Float64Array): number => {
  let sum = constant
  for (let i = 0; i < places.length; i++) sum += weights[i] * memory[places[i]]
  return sum
}

/** The recursion as a mutable position in a series, for loops that take one step at a time without allocating. */
export class Cursor {
  readonly model: VarianceModel.VarianceModel
  /** Of the next observation: its mean and variance, its level, and that level's components. */
  mean = Number.NaN
  variance = Number.NaN
  level = Number.NaN
  readonly components: Float64Array
  /** Every remembered value, list after list. */
  readonly memory: Float64Array
  private readonly lists: ReadonlyArray<State.Memory & { readonly from: number }>
  private readonly tapes: ReturnType<typeof compile>
  private readonly newsRegisters: Array<number>
  private readonly varianceRegisters: Array<number>
  private readonly news: Float64Array
  private readonly offset: number
  private readonly sums: ReadonlyArray<Sum>
  private readonly meanSum: Sum

  /** Without a state, every remembered value is 0. */
  constructor(parameters: Parameters, state?: State.State) {
    const model = VarianceModel.ofParameters(parameters)
    const theta = model.join(parameters)
    this.model = model
    this.tapes = compiled.get(model) ?? compile(model)
    compiled.set(model, this.tapes)
    this.newsRegisters = this.tapes.news.registers(theta)
    this.varianceRegisters = this.tapes.variance.registers(theta)

    let size = 0
    this.lists = State.memories(model, parameters).map(({ name, length }) => {
      size += length
      return { name, length, from: size - length }
    })
    const placeOf = (name: string, lag: number) => (this.lists.find((list) => list.name === name)?.from ?? 0) + lag - 1
    const [offset, ...constants] = this.tapes.constants.evaluate(theta)
    this.offset = offset
    this.sums = model.definition.components.map(({ name, terms }, index) => ({
      constant: constants[index],
      weights: terms.map(({ coefficient }) => theta[model.symbols.indexOf(coefficient)]),
      places: terms.map(({ source, lag }) => placeOf(source === "itself" ? name : source.name, lag))
    }))
    const { mu = 0, ar = [], ma = [] } = parameters
    const places = [...ar.map((_, i) => placeOf("deviations", i + 1)), ...ma.map((_, j) => placeOf("shocks", j + 1))]
    this.meanSum = { constant: mu, weights: [...ar, ...ma], places }
    this.memory = new Float64Array(size)
    this.news = new Float64Array(model.news.length)
    this.components = new Float64Array(this.sums.length)
    this.reset(state ? this.lists.flatMap(({ name }) => State.read(state, name)) : this.memory)
  }

  /** Goes back to a copy of `memory`, to start another path. */
  reset(memory: ArrayLike<number>): void {
    for (let i = 0; i < this.memory.length; i++) this.memory[i] = memory[i]
    this.look()
  }

  /** The value of each kind of news at some level, in a list that the next call overwrites. */
  newsAt(level: number, shock: number, regressors?: ArrayLike<number>): Float64Array {
    const { newsRegisters: registers, news, model } = this
    const at = model.symbols.length
    registers[at] = level
    registers[at + 1] = shock
    for (let j = 0; j < model.form.regressors; j++) registers[at + 2 + j] = regressors?.[j] ?? Number.NaN
    this.tapes.news.run(registers)
    for (let k = 0; k < news.length; k++) news[k] = registers[this.tapes.news.outputs[k]]
    return news
  }

  /** Takes in a shock, which is a return less `mean`, and that period's regressors. */
  observe(shock: number, regressors?: ArrayLike<number>): void {
    const news = this.newsAt(this.level, shock, regressors)
    if (regressors !== undefined && this.model.definition.power === null) this.keepLastLogs(regressors)
    const last = this.lists.length - 1
    this.push(last - 1, this.mean - this.meanSum.constant + shock)
    this.push(last, shock)
    this.advance(news)
  }

  /** Takes in the value of each kind of news, or its expected value. */
  advance(news: ArrayLike<number>): void {
    const { components } = this
    for (let k = 0; k < news.length; k++) this.push(k, news[k])
    for (let i = 0; i < components.length; i++) this.push(news.length + i, components[i])
    this.look()
  }

  get state(): State.State {
    return State.fromLists(
      this.lists.map(({ name, from, length }) => [name, Array.from(this.memory.subarray(from, from + length))])
    )
  }

  /** A regressor of 0 has no logarithm, so the last one stands. */
  private keepLastLogs(regressors: ArrayLike<number>): void {
    for (let j = 0; j < regressors.length; j++) {
      if (regressors[j] !== 0) continue
      const k = this.model.news.findIndex(({ value }) => value.variables.has(regressor(j)))
      this.news[k] = this.memory[this.lists[k].from]
    }
  }

  private push(list: number, value: number): void {
    const { from, length } = this.lists[list]
    for (let at = from + length - 1; at > from; at--) this.memory[at] = this.memory[at - 1]
    if (length > 0) this.memory[from] = value
  }

  private look(): void {
    const { sums, memory, varianceRegisters: registers } = this
    let level = this.offset
    for (let i = 0; i < sums.length; i++) {
      this.components[i] = total(sums[i], memory)
      level += this.components[i]
    }
    registers[this.model.symbols.length] = level
    this.tapes.variance.run(registers)
    this.level = level
    this.variance = registers[this.tapes.variance.outputs[0]]
    this.mean = total(this.meanSum, memory)
  }
}
