import { level, regressor, shock } from "./Equation.js"
import { square, zero } from "./Expression.js"
import { LongSum } from "./longLag.js"
import * as MeanModel from "./MeanModel.js"
import { variance } from "./MeanTerm.js"
import type { Parameters } from "./Parameters.js"
import { perModel } from "./perModel.js"
import * as State from "./State.js"
import type { Columns } from "./sameDay.js"
import { Tape } from "./Tape.js"
import * as VarianceModel from "./VarianceModel.js"
import { factorAt } from "./varianceFactor.js"
import { shiftAt } from "./varianceShift.js"

/** Where each list of the memory begins, and last where the memory ends. */
const startsOf = (lists: ReadonlyArray<State.Memory>): Array<number> => {
  const starts = [0]
  for (let i = 0; i < lists.length; i++) starts.push(starts[i] + lists[i].length)
  return starts
}

/** Each tape takes θ. `variance` also takes the level, and `news` the level, the shock and the regressors. */
export const tapesOf = perModel((model: VarianceModel.VarianceModel) => {
  const { news, definition, symbols, form } = model
  const regressors = Array.from({ length: form.regressors }, (_, index) => regressor(index))
  const { components, offset = zero, volatility } = definition
  return {
    news: new Tape(
      news.map(({ value }) => value),
      [...symbols, level, shock, ...regressors]
    ),
    variance: new Tape([square(volatility)], [...symbols, level]),
    constants: new Tape([...components.map(({ constant = zero }) => constant), offset], symbols)
  }
})

const compileMean = perModel(
  ({ value, symbols, regressors }: MeanModel.MeanModel) => new Tape([value], [variance, ...regressors, ...symbols])
)

/** A weight on each of some places in the memory. */
interface Sum {
  constant: number
  readonly weights: Array<number>
  readonly places: Array<number>
  /** In place of those, for a long lag. */
  long?: LongSum
}

const total = ({ constant, weights, places }: Sum, memory: Float64Array): number => {
  let sum = constant
  for (let i = 0; i < places.length; i++) sum += weights[i] * memory[places[i]]
  return sum
}

/** An ω that must be positive keeps this share of itself, under a shift that reaches further than any in the sample. */
const leastShare = 1e-9

/** Up to this many, a loop moves values faster than a call does. */
const fewValues = 32

/** The recursion as a mutable position in a series, for loops that take one step at a time without allocating. */
export class Cursor {
  /** The equation without its same-day regressors, which the cursor applies itself. */
  readonly model: VarianceModel.VarianceModel
  /** Of the next observation: its mean and variance, its level, and that level's components. */
  mean = Number.NaN
  variance = Number.NaN
  level = Number.NaN
  readonly components: Float64Array
  /** What same-day regressors multiply its volatility by. `variance` includes that, and `level` does not. */
  factor = 1
  /** Its row in the columns. */
  private period = 0
  /** Every remembered value, list after list. */
  readonly memory: Float64Array
  private readonly origin: Float64Array
  private readonly lists: ReadonlyArray<State.Memory>
  private readonly starts: ReadonlyArray<number>
  private readonly tapes: ReturnType<typeof tapesOf>
  private readonly newsRegisters: Array<number>
  private readonly varianceRegisters: Array<number>
  private readonly news: Float64Array
  private offset = 0
  private readonly theta: ReadonlyArray<number>
  private readonly sums: ReadonlyArray<Sum>
  private readonly meanTape: Tape
  private readonly meanRegisters: Array<number>
  /** The mean's weights on lags, which give what it adds to its terms' values. */
  private readonly meanLags: Sum

  /**
   * Without a state, every remembered value is 0. `columns` hold the same-day regressors from the next period on. Without
   * them, those of the variance are 0. After their end, the mean or the variance is NaN.
   */
  constructor(
    private readonly parameters: Parameters,
    state?: State.State,
    private readonly columns: Columns = []
  ) {
    const model = VarianceModel.withoutColumns(VarianceModel.ofParameters(parameters))
    const theta = model.join(parameters)
    this.theta = theta
    this.model = model
    this.tapes = tapesOf(model)
    this.newsRegisters = this.tapes.news.registers(theta)
    this.varianceRegisters = this.tapes.variance.registers(theta)

    const mean = MeanModel.ofParameters(parameters)
    this.lists = State.memories(model, mean)
    this.starts = startsOf(this.lists)
    const termWeights = model.weights.at(theta)
    this.sums = model.definition.components.map(() => ({ constant: 0, weights: [], places: [] }))
    this.setConstants(theta)
    model.terms.forEach(({ component, news, lag }, index) => {
      this.sums[component].weights.push(termWeights[index])
      this.sums[component].places.push(this.starts[news < 0 ? model.news.length + component : news] + lag - 1)
    })
    model.definition.components.forEach(({ terms: [{ everyLag, lag }] }, i) => {
      if (everyLag)
        this.sums[i].long = new LongSum(everyLag, model.symbols, theta, lag, this.sums[i].places[0] + 1 - lag)
    })
    this.meanTape = compileMean(mean)
    this.meanRegisters = this.meanTape.registers([
      0,
      ...mean.regressors.map(() => Number.NaN),
      ...mean.join(parameters)
    ])
    const weights = mean.weights.at(mean.join(parameters))
    const size = this.starts[this.lists.length]
    this.meanLags = { constant: 0, weights, places: weights.map((_, i) => size - weights.length + i) }
    this.memory = new Float64Array(size)
    this.origin = new Float64Array(size)
    this.news = new Float64Array(model.news.length)
    this.components = new Float64Array(this.sums.length)
    this.reset(state ? this.lists.flatMap(({ name }) => State.read(state, name)) : this.memory)
  }

  /** Starts from a copy of `memory`. */
  reset(memory: ArrayLike<number>): void {
    for (let i = 0; i < this.origin.length; i++) this.origin[i] = memory[i]
    for (const { long } of this.sums) long?.forget()
    this.rewind()
  }

  /** Goes back to where it started, for another path. */
  rewind(): void {
    const { memory, origin } = this
    if (origin.length > fewValues) memory.set(origin)
    else for (let i = 0; i < origin.length; i++) memory[i] = origin[i]
    this.period = 0
    this.look()
  }

  /** What same-day regressors multiply the volatility by, some periods after the next. */
  factorAhead(periods: number): number {
    const { parameters, columns } = this
    return parameters.factor && columns.length > 0 ? factorAt(parameters.factor, columns, this.period + periods) : 1
  }

  /** What they add to ω then. */
  shiftAhead(periods: number): number {
    const { parameters, columns } = this
    if (columns.length === 0) return 0
    const shift = shiftAt(parameters, columns, this.period + periods)
    return this.model.definition.power === null ? shift : Math.max(shift, (leastShare - 1) * parameters.omega)
  }

  /** The value of each kind of news at some level, in a list that the next call overwrites. */
  newsAt(level: number, shock: number, regressors?: ArrayLike<number>, factor = 1): Float64Array {
    const { newsRegisters: registers, news, model } = this
    const at = model.symbols.length
    registers[at] = level
    registers[at + 1] = shock / factor
    for (let j = 0; j < model.form.regressors; j++)
      registers[at + 2 + j] = (regressors?.[j] ?? Number.NaN) / factor ** 2
    this.tapes.news.run(registers)
    for (let k = 0; k < news.length; k++) news[k] = registers[this.tapes.news.outputs[k]]
    return news
  }

  /** Sets `mean` for this variance, and for the next period's values of the mean's regressors, which stay until others come. */
  meanAt(variance: number, regressors?: ArrayLike<number>): number {
    const { meanRegisters: registers, meanTape } = this
    registers[0] = variance
    for (let j = 0; regressors && j < regressors.length; j++) registers[1 + j] = regressors[j]
    meanTape.run(registers)
    this.mean = registers[meanTape.outputs[0]] + total(this.meanLags, this.memory)
    return this.mean
  }

  /** Takes in a shock, which is a return less `mean`, and that period's regressors. */
  observe(shock: number, regressors?: ArrayLike<number>): void {
    const news = this.newsAt(this.level, shock, regressors, this.factor)
    if (regressors !== undefined && this.model.definition.power === null) this.keepLastLogs(regressors)
    this.remember(news)
    if (this.meanLags.places.length > 0) {
      const last = this.lists.length - 1
      this.push(last - 1, this.mean - this.meanRegisters[this.meanTape.outputs[0]] + shock)
      this.push(last, shock)
    }
    this.look()
  }

  /** Takes in the value of each kind of news, or its expected value. */
  advance(news: ArrayLike<number>): void {
    this.remember(news)
    this.look()
  }

  get state(): State.State {
    const values = Array.from(this.memory)
    return State.fromLists(this.lists.map(({ name }, i) => [name, values.slice(this.starts[i], this.starts[i + 1])]))
  }

  /** A regressor of 0 has no logarithm, so the last one stands. */
  private keepLastLogs(regressors: ArrayLike<number>): void {
    for (let j = 0; j < regressors.length; j++) {
      if (regressors[j] !== 0) continue
      const k = this.model.news.findIndex(({ value }) => value.variables.has(regressor(j)))
      this.news[k] = this.memory[this.starts[k]]
    }
  }

  private remember(news: ArrayLike<number>): void {
    const { components } = this
    this.period++
    for (let k = 0; k < news.length; k++) this.push(k, news[k])
    for (let i = 0; i < components.length; i++) this.push(news.length + i, components[i])
  }

  private push(list: number, value: number): void {
    const { memory, starts } = this
    const from = starts[list]
    let at = starts[list + 1] - 1
    if (at < from) return
    if (at - from > fewValues) memory.copyWithin(from + 1, from, at)
    else for (; at > from; at--) memory[at] = memory[at - 1]
    memory[from] = value
  }

  private setConstants(theta: ReadonlyArray<number>): void {
    const constants = this.tapes.constants.evaluate(theta)
    for (let i = 0; i < this.sums.length; i++) this.sums[i].constant = constants[i]
    this.offset = constants[this.sums.length]
  }

  private readColumns(): void {
    const { columns, parameters, theta } = this
    const { factor = [], shift = [] } = parameters
    this.factor = this.factorAhead(0)
    if (shift.length > 0) this.setConstants(theta.with(0, parameters.omega + this.shiftAhead(0)))
    const first = factor.length + shift.length
    for (let j = first; j < columns.length; j++)
      this.meanRegisters[1 + j - first] = columns[j][this.period] ?? Number.NaN
  }

  private look(): void {
    const { sums, memory, varianceRegisters: registers } = this
    if (this.columns.length > 0) this.readColumns()
    let level = this.offset
    for (let i = 0; i < sums.length; i++) {
      this.components[i] = sums[i].long?.total(memory, this.period) ?? total(sums[i], memory)
      level += this.components[i]
    }
    registers[this.model.symbols.length] = level
    this.tapes.variance.run(registers)
    this.level = level
    this.variance = registers[this.tapes.variance.outputs[0]] * this.factor * this.factor
    this.meanAt(this.variance)
  }
}
