/** Loops compiled to WebAssembly, two periods to a turn. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import { heap } from "../columns/columns.js"
import { exportsOf, type Wasm } from "../columns/wasm.js"
import { Assembler } from "./Assembler.js"
import { type Code, encode, instruction as op, type Routine } from "./encoding.js"
import { cellBytes, type Loop, type Runner, secondDelays } from "./Loop.js"

/** The routine's arguments: the sweep's memory, and that moved on to the first period and past the last. */
const [base, position, end] = [0, 1, 2]

/** So many delays and sums stay in registers. The rest stay in their cells, since V8 handles a shortage of registers worse. */
const spareRegisters = 8

const routineOf = (loop: Loop): Routine => {
  const { constants, loads, delays, stores, sums } = loop
  const out = new Assembler(end)
  constants.forEach((formula, index) => {
    out.known.set(formula, out.compute(op.get(base) + op.loadToBoth(loop.constantsAt + 8 * index)))
  })
  for (const { formula, at } of loads) out.inMemory.set(formula, op.get(position) + op.load(at))

  let registers = spareRegisters
  let afterLoop: Code = ""
  /** What goes on from turn to turn, and in the end lies in a cell. */
  const carried = (at: number) => {
    const cell = op.get(base) + op.load(at)
    const save = (value: Code): Code => op.get(base) + value + op.store(at)
    if (registers-- <= 0) return { read: cell, write: save }
    const read = out.compute(cell)
    const set = op.set(out.lastLocal)
    afterLoop += save(read)
    return { read, write: (value: Code): Code => value + set }
  }
  const seconds = secondDelays(delays)
  const memories = delays.flatMap((delay, index) =>
    seconds.get(delay.of) === delay ? [] : { ...delay, ...carried(loop.delaysAt + cellBytes * index) }
  )
  const totals = sums.map((_, index) => carried(loop.sumsAt + cellBytes * index))
  const remember = (symbol: Expression, before: Code): Code => {
    out.open.set(symbol, before)
    const second = seconds.get(symbol)
    if (second) out.known.set(second.symbol, before)
    return before
  }

  out.emit(op.loop)
  for (const { symbol, read } of memories) remember(symbol, read)
  // Each recursion is finished and written before the next begins, which keeps few values alive.
  let unwritten: typeof memories = []
  for (const memory of memories) {
    const before = remember(memory.symbol, out.compute(memory.read))
    out.known.set(memory.symbol, out.compute(before + out.firstLane(memory.of) + op.shuffle(1, 2)))
    out.open.delete(memory.symbol)
    unwritten.push(memory)
    if (unwritten.some(({ of }) => out.waits(of))) continue
    for (const { of, write } of unwritten) out.emit(write(out.bothLanes(of)))
    unwritten = []
  }
  for (const { formula, at } of stores) out.emit(op.get(position) + out.bothLanes(formula) + op.store(at))
  totals.forEach(({ read, write }, index) => {
    out.emit(write(out.bothLanes(sums[index]) + read + op.add))
  })
  out.emit(op.repeat(position, cellBytes, end) + afterLoop)
  return { pairs: out.lastLocal - end, code: out.code }
}

type Compiled = (base: number, position: number, end: number) => void

/** After an odd length, the last turn's second lane is beyond the block, so the sums keep the second lanes that they had. */
const runnerOf = ({ sumsAt, sums }: Loop, routine: Compiled): Runner => {
  const secondLanes = new Float64Array(sums.length)
  return (base, length) => {
    const lastTurn = base + cellBytes * (length >> 1)
    if (length > 1) routine(base, base, lastTurn)
    if (length % 2 === 0) return
    const cells = ((base + sumsAt) >> 3) + 1
    for (let i = 0; i < sums.length; i++) secondLanes[i] = heap[cells + 2 * i]
    routine(base, lastTurn, lastTurn + cellBytes)
    for (let i = 0; i < sums.length; i++) heap[cells + 2 * i] = secondLanes[i]
  }
}

/** Every loop's constants must include 0 and 1. Only a sample's last block may have an odd length. */
export const simdRunners = (loops: ReadonlyArray<Loop>, host: Wasm): Array<Runner> => {
  const { memory, expOfOne, logOfOne } = host
  const exports = exportsOf(encode(loops.map(routineOf)), { host: { memory, expOfOne, logOfOne } })
  return loops.map((loop, index) => runnerOf(loop, exports[index] as Compiled))
}
