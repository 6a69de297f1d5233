/** Loops compiled to WebAssembly, two periods to a turn. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import { heap } from "../columns/columns.js"
import type { Wasm } from "../columns/wasm.js"
import { Assembler } from "./Assembler.js"
import { type Code, encode, instruction as op, type Routine } from "./encoding.js"
import { cellBytes, type Delay, type Loop, type Runner } from "./Loop.js"

/** The routine's arguments: the sweep's memory, and that moved on to the first period and past the last. */
const [base, position, end] = [0, 1, 2]

/** A loop with more delays and sums keeps them in their cells, since V8 handles a shortage of registers worse. */
const spareRegisters = 8

/** A delay of a delay is what the first one's formula was a turn before, so it needs no cell. Gives it for each first. */
const secondDelays = (delays: ReadonlyArray<Delay>): Map<Expression, Expression> => {
  const befores = new Map<Expression, Expression>()
  const seconds = new Map<Expression, Expression>()
  for (const { symbol, of, before } of delays) {
    if (befores.get(of) === before && !seconds.has(of)) seconds.set(of, symbol)
    else befores.set(symbol, before)
  }
  return seconds
}

const routineOf = ({ at, constants, loads, delays, stores, sums }: Loop): Routine => {
  const out = new Assembler(end)
  const cell = (index: number): Code => op.get(base).concat(op.load(at + cellBytes * index))
  for (const [index, formula] of constants.entries()) out.known.set(formula, cell(index))
  for (const { formula, at } of loads) out.known.set(formula, op.get(position).concat(op.load(at)))

  const seconds = secondDelays(delays)
  const inRegisters = delays.length - seconds.size + sums.length <= spareRegisters
  const afterLoop: Array<() => void> = []
  /** What goes on from turn to turn, and in the end lies in a cell. */
  const carried = (index: number) => {
    const save = (...value: ReadonlyArray<Code>) => out.emit(op.get(base), ...value, op.store(at + cellBytes * index))
    if (!inRegisters) return { read: cell(index), write: save }
    const [read, local] = [out.compute(cell(index)), out.lastLocal]
    afterLoop.push(() => save(read))
    return { read, write: (...value: ReadonlyArray<Code>) => out.emit(...value, op.set(local)) }
  }
  const memories = delays.flatMap((delay, index) =>
    seconds.get(delay.of) === delay.symbol ? [] : [{ ...delay, ...carried(constants.length + index) }]
  )
  const totals = sums.map((formula, index) => ({ formula, ...carried(constants.length + delays.length + index) }))
  const remember = (symbol: Expression, before: Code): Code => {
    out.open.set(symbol, before)
    const second = seconds.get(symbol)
    if (second) out.known.set(second, before)
    return before
  }

  out.emit(op.loop)
  for (const { symbol, read } of memories) remember(symbol, read)
  // Each recursion is finished and written before the next begins, which keeps few values alive.
  let unwritten: typeof memories = []
  for (const memory of memories) {
    const before = remember(memory.symbol, out.compute(memory.read))
    out.known.set(memory.symbol, out.compute(before, out.firstLane(memory.of), op.shuffle(1, 2)))
    out.open.delete(memory.symbol)
    unwritten.push(memory)
    if (unwritten.some(({ of }) => out.waits(of))) continue
    for (const { of, write } of unwritten) write(out.bothLanes(of))
    unwritten = []
  }
  for (const { formula, at } of stores) out.emit(op.get(position), out.bothLanes(formula), op.store(at))
  for (const { formula, read, write } of totals) write(out.bothLanes(formula), read, op.add)
  out.emit(op.repeat(position, cellBytes, end))
  for (const save of afterLoop) save()
  return { pairs: out.lastLocal - end, code: out.code }
}

type Compiled = (base: number, position: number, end: number) => void

/** After an odd length, the last turn's second lane is beyond the block, so the sums keep the second lanes that they had. */
const runnerOf = ({ at, constants, delays, sums }: Loop, routine: Compiled): Runner => {
  const secondLanes = new Float64Array(sums.length)
  return (base, length) => {
    const lastTurn = base + cellBytes * (length >> 1)
    if (length > 1) routine(base, base, lastTurn)
    if (length % 2 === 0) return
    const cells = (base + at) / 8 + 2 * (constants.length + delays.length) + 1
    for (let i = 0; i < sums.length; i++) secondLanes[i] = heap[cells + 2 * i]
    routine(base, lastTurn, lastTurn + cellBytes)
    for (let i = 0; i < sums.length; i++) heap[cells + 2 * i] = secondLanes[i]
  }
}

/** Every loop's constants must include 0 and 1. Only a sample's last block may have an odd length. */
export const simdRunners = (loops: ReadonlyArray<Loop>, host: Wasm): Array<Runner> => {
  const { memory, expOfOne, logOfOne } = host
  const module = new WebAssembly.Module(encode(loops.map(routineOf)))
  const { exports } = new WebAssembly.Instance(module, { host: { memory, expOfOne, logOfOne } })
  return loops.map((loop, index) => runnerOf(loop, exports[index] as Compiled))
}
