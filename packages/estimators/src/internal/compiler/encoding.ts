/** The little of WebAssembly's binary format that loops need: webassembly.github.io/spec/core/binary. */

/** Bytes, as the characters of a string. Before V8 has optimised anything, strings are far cheaper to join than arrays. */
export type Code = string

const bytes = String.fromCharCode

/** LEB128, for a number that is not negative. It ends on a clear sign bit, so it serves for signed constants too. */
const integer = (value: number): Code =>
  value < 0x40 ? bytes(value) : bytes((value & 0x7f) | 0x80) + integer(value >>> 7)

const simd = (opcode: number): Code => (opcode < 0x80 ? bytes(0xfd, opcode) : bytes(0xfd, opcode, 1))
const access = (opcode: number) => (offset: number) => bytes(0xfd, opcode, 3) + integer(offset)
/** The bytes of each of the four lanes of two pairs. */
const lanes = [0, 8, 16, 24].map((at) => bytes(at, at + 1, at + 2, at + 3, at + 4, at + 5, at + 6, at + 7))

/** Instructions. Arithmetic is on pairs of doubles. */
export const instruction = {
  get: (local: number): Code => bytes(0x20) + integer(local),
  set: (local: number): Code => bytes(0x21) + integer(local),
  load: access(0x00),
  loadToBoth: access(0x0a),
  store: access(0x0b),
  /** Two of the four lanes of two pairs. */
  shuffle: (first: number, second: number): Code => simd(0x0d) + lanes[first] + lanes[second],
  toBoth: simd(0x14),
  lane: (lane: number): Code => simd(0x21) + bytes(lane),
  withLane: (lane: number): Code => simd(0x22) + bytes(lane),
  differs: simd(0x48),
  isLess: simd(0x49),
  and: simd(0x4e),
  abs: simd(0xec),
  sqrt: simd(0xef),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  exp: bytes(0x10, 0),
  log: bytes(0x10, 1),
  loop: bytes(0x03, 0x40),
  /** Adds `step` to the local `position`, and ends a loop that repeats while that is below the local `end`. */
  // biome-ignore format: get, constant, add, set and keep, get, less, branch, end
  repeat: (position: number, step: number, end: number): Code =>
    bytes(0x20, position, 0x41) + integer(step) + bytes(0x6a, 0x22, position, 0x20, end, 0x49, 0x0d, 0, 0x0b)
}

/** A function of three addresses, which are its first locals. Its other locals are `pairs` pairs of doubles. */
export interface Routine {
  readonly pairs: number
  readonly code: Code
}

const address = 0x7f
const double = 0x7c
const pair = 0x7b

const sized = (code: Code): Code => integer(code.length) + code
const section = (id: number, items: ReadonlyArray<Code>): Code =>
  bytes(id) + sized(integer(items.length) + items.join(""))
const imported = (name: string, description: Code): Code => sized("host") + sized(name) + description

/** A module that imports `expOfOne`, `logOfOne` and `memory` from `host`, and exports each routine by its index. */
// biome-ignore format: one line a section: the header, types, imports, functions, exports, code
export const encode = (routines: ReadonlyArray<Routine>): Code =>
  bytes(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0) +
  section(1, [bytes(0x60, 1, double, 1, double), bytes(0x60, 3, address, address, address, 0)]) +
  section(2, [imported("expOfOne", bytes(0, 0)), imported("logOfOne", bytes(0, 0)), imported("memory", bytes(2, 0, 1))]) +
  section(3, routines.map(() => bytes(1))) +
  section(7, routines.map((_, index) => sized(String(index)) + bytes(0) + integer(2 + index))) +
  section(10, routines.map(({ pairs, code }) => sized(bytes(1) + integer(pairs) + bytes(pair) + code + bytes(0x0b))))
