/** A loop over one block of a sample, which fills some columns and sums some formulas. */
import { type Expression, zero } from "@effect-garch/garch-model/Expression"
import { Tape } from "@effect-garch/garch-model/Tape"
import { type Column, heap } from "../columns/columns.js"
import type { LongLag } from "./Graph.js"

/** A formula, and where its column lies in bytes from the start of a sweep's memory. */
export interface Placed {
  readonly formula: Expression
  readonly at: number
}

/** A variable whose value is that of a formula one period earlier. The formula may hold the variable itself. */
export interface Delay {
  readonly symbol: Expression
  readonly of: Expression
  /** Its value in the first period. */
  readonly before: Expression
  /** With this it is a weighted sum of the formula's earlier values. */
  readonly longLag?: LongLag | undefined
}

/** Every formula in it is built from its `constants`, `loads` and `delays`. */
export interface Loop {
  /** Where its constants lie, one after another. A cell for each sum follows them, and then one for each delay. */
  readonly constantsAt: number
  readonly sumsAt: number
  readonly delaysAt: number
  readonly constants: ReadonlyArray<Expression>
  readonly loads: ReadonlyArray<Placed>
  /** Each comes after those that it depends on, but for the delays of one recursion, which start from the shortest. */
  readonly delays: ReadonlyArray<Delay>
  readonly stores: ReadonlyArray<Placed>
  readonly sums: ReadonlyArray<Expression>
}

/** A cell holds two numbers. Their total is a sum, or they are a delayed formula in the last two periods. */
export const cellBytes = 16

/** A delay of a delay is what the first one's formula was two periods before, so it needs no cell. Gives it for each first. */
export const secondDelays = (delays: ReadonlyArray<Delay>): Map<Expression, Delay> => {
  const firsts = new Set<Expression>()
  const seconds = new Map<Expression, Delay>()
  for (const delay of delays) {
    if (firsts.delete(delay.of)) seconds.set(delay.of, delay)
    else firsts.add(delay.symbol)
  }
  return seconds
}

/** What lies from `constantsAt` on when a loop begins a sample. */
export const initialValues = ({ constants, sums, delays }: Loop): Array<Expression> => {
  const seconds = secondDelays(delays)
  const values = constants.slice()
  for (let i = 0; i < sums.length; i++) values.push(zero, zero)
  for (const { symbol, before } of delays) values.push(seconds.get(symbol)?.before ?? before, before)
  return values
}

/** Runs a loop on `length` periods, in the memory from `base` on. It adds to the sums, and carries the delays on. */
export type Runner = (base: Column, length: number, afterPeriod?: () => void) => void

/** A loop as a tape, for runtimes without WebAssembly. Only this runner calls `afterPeriod`, which long lags need. */
export const scalarRunner = (loop: Loop): Runner => {
  const { constants, loads, delays, stores, sums } = loop
  const tape = new Tape(
    [...stores.map(({ formula }) => formula), ...sums, ...delays.map(({ of }) => of)],
    [...constants, ...delays.map(({ symbol }) => symbol), ...loads.map(({ formula }) => formula)]
  )
  const { outputs } = tape
  const registers = tape.registers()
  const [firstDelay, firstLoad] = [constants.length, constants.length + delays.length]
  return (base, length, afterPeriod) => {
    const [totals, latest] = [(base + loop.sumsAt) / 8, (base + loop.delaysAt) / 8 + 1]
    for (let i = 0; i < constants.length; i++) registers[i] = heap[(base + loop.constantsAt) / 8 + i]
    for (let t = base / 8, end = t + length; t < end; t++) {
      for (let i = 0; i < delays.length; i++) registers[firstDelay + i] = heap[latest + 2 * i]
      for (let i = 0; i < loads.length; i++) registers[firstLoad + i] = heap[t + (loads[i].at >> 3)]
      tape.run(registers)
      let next = 0
      for (const { at } of stores) heap[t + (at >> 3)] = registers[outputs[next++]]
      for (let i = 0; i < sums.length; i++) heap[totals + 2 * i] += registers[outputs[next++]]
      for (let i = 0; i < delays.length; i++) heap[latest + 2 * i] = registers[outputs[next++]]
      afterPeriod?.()
    }
  }
}
