/** Scratch columns, which hold one block of a sample at a time, and the operations on them. */
import { type Operations, scalarOperations } from "./scalarOperations.js"
import { simdOperations } from "./simdOperations.js"
import { wasm } from "./wasm.js"

/** Blocks stay in cache, and keep memory flat however long the sample is. */
export const blockLength = 256

/** A block of values at `start` and after, preceded by the last values of the block before. */
export type Column = Float64Array

/** Room before each block for the longest lag. */
export const start = 52

const columnLength = start + blockLength + 4

/** Enough for three steps of the largest model. Pages that are never touched cost nothing. */
const capacity = 2048

const memory = wasm?.memory.buffer ?? new ArrayBuffer(8 * columnLength * capacity)
const made: Array<Column> = []
let used = 0

/** Columns with arbitrary contents, which belong to the caller until the enclosing `withColumns` returns. */
export const takeColumns = (count: number): Array<Column> => {
  used += count
  while (made.length < used) {
    made.push(new Float64Array(memory, (wasm?.FREE.value ?? 0) + 8 * columnLength * made.length, columnLength))
  }
  return made.slice(used - count, used)
}

/** Runs synchronous work that takes columns, and frees them after. */
export const withColumns = <A>(work: () => A): A => {
  const before = used
  try {
    return work()
  } finally {
    used = before
  }
}

/** Copies the block of `values` that begins at `offset` into a column, and returns its length. */
export const loadBlock = (column: Column, values: Float64Array, offset: number): number => {
  const block = values.subarray(offset, offset + blockLength)
  column.set(block, start)
  return block.length
}

/** The fastest operations that the runtime allows. They work only on columns from `takeColumns`. */
export const operations: Operations = wasm === null ? scalarOperations(start) : simdOperations(wasm, start)
