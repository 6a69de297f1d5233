/** Scratch columns, which hold one block of a sample at a time, and the operations on them. */
import { maxOrder } from "@effect-garch/garch-model/Model"
import { type Column, type Operations, scalarOperations } from "./scalarOperations.js"
import { wasm } from "./wasm.js"

export type { Column }

/** Pages that are never touched cost nothing. */
export const heap = new Float64Array(wasm?.memory.buffer ?? new ArrayBuffer(31 * 2 ** 20))

/** The fastest operations that the runtime allows. */
export const operations: Operations = wasm ?? scalarOperations(heap)

/** Room after a block, for the longest lead. */
export const margin = maxOrder + 2

/** Most samples are one block. A longer one goes through in several, which keeps memory flat however long it is. */
export const blockLengthFor = (n: number, parameters: number): number =>
  Math.min(n, 2 * Math.max(128, Math.floor(2 ** 15 / (parameters + 4))))

/** Room for a column: an odd number of cache lines, so that neighbours do not compete for the same ones. */
export const bytesFor = (length: number): number => 64 * (Math.ceil((length + margin) / 8) | 1)

/**
 * Hands out the columns of one computation. All arenas share the same memory, so a column's contents last only until
 * the computation yields or starts another; its address can be kept.
 */
export class Arena {
  private free = wasm?.FREE.value ?? 0

  constructor(readonly blockLength: number) {}

  /** A column with arbitrary contents. */
  take(length = this.blockLength): Column {
    const column = this.free
    this.free += bytesFor(length)
    if (this.free > heap.byteLength) throw new RangeError("The model needs more scratch memory than there is.")
    return column
  }
}

/** The first `length` values of a column, to read or write. */
export const view = (column: Column, length: number): Float64Array => heap.subarray(column >> 3, (column >> 3) + length)

export const read = (column: Column, index: number): number => heap[(column >> 3) + index]

export const write = (column: Column, index: number, value: number): void => {
  heap[(column >> 3) + index] = value
}

export const fill = (column: Column, length: number, value: number): void => {
  heap.fill(value, column >> 3, (column >> 3) + length)
}

/** Copies up to `length` values from `offset` on into a column, and returns how many there were. */
export const load = (column: Column, values: Float64Array, offset: number, length: number): number => {
  const block = offset === 0 && values.length <= length ? values : values.subarray(offset, offset + length)
  heap.set(block, column >> 3)
  return block.length
}
