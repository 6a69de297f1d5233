/** A loop over one block of a sample, which fills some columns and sums some formulas. */
import type { Expression } from "@effect-garch/garch-model/Expression"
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
  /** Where its cells begin: one for each constant, then each delay, then each sum. */
  readonly at: number
  readonly constants: ReadonlyArray<Expression>
  readonly loads: ReadonlyArray<Placed>
  /** Each comes after those that it depends on, but for the delays of one recursion, which start from the shortest. */
  readonly delays: ReadonlyArray<Delay>
  readonly stores: ReadonlyArray<Placed>
  readonly sums: ReadonlyArray<Expression>
}

/** A cell holds two numbers. Both are a constant, the second is a delay, and their total is a sum. */
export const cellBytes = 16

/** Runs a loop on `length` periods, in the memory from `base` on. It adds to the sums, and carries the delays on. */
export type Runner = (base: Column, length: number, afterPeriod?: () => void) => void

/** A loop as a tape, for runtimes without WebAssembly. Only this runner calls `afterPeriod`, which long lags need. */
export const scalarRunner = ({ at, constants, loads, delays, stores, sums }: Loop): Runner => {
  const tape = new Tape(
    [...stores.map(({ formula }) => formula), ...sums, ...delays.map(({ of }) => of)],
    [...constants, ...delays.map(({ symbol }) => symbol), ...loads.map(({ formula }) => formula)]
  )
  const { outputs } = tape
  const registers = tape.registers()
  const [firstDelay, firstSum] = [constants.length, constants.length + delays.length]
  return (base, length, afterPeriod) => {
    const cells = (base + at) / 8 + 1
    for (let i = 0; i < firstDelay; i++) registers[i] = heap[cells + 2 * i]
    for (let t = base / 8, end = t + length; t < end; t++) {
      for (let i = firstDelay; i < firstSum; i++) registers[i] = heap[cells + 2 * i]
      for (let i = 0; i < loads.length; i++) registers[firstSum + i] = heap[t + (loads[i].at >> 3)]
      tape.run(registers)
      let next = 0
      for (const { at } of stores) heap[t + (at >> 3)] = registers[outputs[next++]]
      for (let i = 0; i < sums.length; i++) heap[cells + 2 * (firstSum + i)] += registers[outputs[next++]]
      for (let i = firstDelay; i < firstSum; i++) heap[cells + 2 * i] = registers[outputs[next++]]
      afterPeriod?.()
    }
  }
}
