/** The little of WebAssembly's binary format that loops need: webassembly.github.io/spec/core/binary. */

export type Code = ReadonlyArray<number>

/** LEB128, for a number that is not negative. It ends on a clear sign bit, so it serves for signed constants too. */
const integer = (value: number): Code => (value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...integer(value >>> 7)])

const simd = (opcode: number): Code => (opcode < 0x80 ? [0xfd, opcode] : [0xfd, opcode, 1])
const access = (opcode: number) => (offset: number) => [...simd(opcode), 3, ...integer(offset)]
const laneBytes = (lane: number): Code => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte)

/** Instructions. Arithmetic is on pairs of doubles. */
export const instruction = {
  get: (local: number): Code => [0x20, ...integer(local)],
  set: (local: number): Code => [0x21, ...integer(local)],
  load: access(0x00),
  store: access(0x0b),
  /** Two of the four lanes of two pairs. */
  shuffle: (first: number, second: number): Code => [...simd(0x0d), ...laneBytes(first), ...laneBytes(second)],
  toBoth: simd(0x14),
  lane: (lane: number): Code => [...simd(0x21), lane],
  withLane: (lane: number): Code => [...simd(0x22), lane],
  differs: simd(0x48),
  isLess: simd(0x49),
  and: simd(0x4e),
  abs: simd(0xec),
  sqrt: simd(0xef),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  exp: [0x10, 0],
  log: [0x10, 1],
  loop: [0x03, 0x40],
  /** Adds `step` to the local `position`, and ends a loop that repeats while that is below the local `end`. */
  // biome-ignore format: get, constant, add, set and keep, get, less, branch, end
  repeat: (position: number, step: number, end: number): Code =>
    [0x20, position, 0x41, ...integer(step), 0x6a, 0x22, position, 0x20, end, 0x49, 0x0d, 0, 0x0b]
}

/** A function of three addresses, which are its first locals. Its other locals are `pairs` pairs of doubles. */
export interface Routine {
  readonly pairs: number
  readonly code: Code
}

const [address, double, pair] = [0x7f, 0x7c, 0x7b]

const sized = (bytes: Code): Code => integer(bytes.length).concat(bytes)
const list = (items: ReadonlyArray<Code>): Code => integer(items.length).concat(...items)
const name = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)))
const section = (id: number, items: ReadonlyArray<Code>): Code => [id].concat(sized(list(items)))

/** A module that imports `expOfOne`, `logOfOne` and `memory` from `host`, and exports each routine by its index. */
export const encode = (routines: ReadonlyArray<Routine>): Uint8Array<ArrayBuffer> => {
  const imported = (field: string, ...description: Code): Code => [...name("host"), ...name(field), ...description]
  // biome-ignore format: one line a section: types, imports, functions, exports, code
  const sections = [
    section(1, [[0x60, 1, double, 1, double], [0x60, 3, address, address, address, 0]]),
    section(2, [imported("expOfOne", 0, 0), imported("logOfOne", 0, 0), imported("memory", 2, 0, 1)]),
    section(3, routines.map(() => [1])),
    section(7, routines.map((_, index) => [...name(String(index)), 0, ...integer(2 + index)])),
    section(10, routines.map(({ pairs, code }) => sized([1, ...integer(pairs), pair].concat(code, 0x0b))))
  ]
  return new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(...sections))
}
