/**
 * Seeded random numbers that split into independent streams, so that work gives the same result however it is shared out.
 *
 * @example
 * ```ts
 * import { RandomStream } from "effect-garch/distributions"
 *
 * const replication = RandomStream.make(42).split(7)
 * console.log(replication.uniform(), replication.normal())
 * ```
 */

/** A source of random numbers. Each draw advances it. It is not fit for cryptography. */
export interface RandomStream {
  /** A uniform draw, strictly between 0 and 1. */
  uniform(): number
  /** A standard normal draw. */
  normal(): number
  /** An independent stream, fixed by this stream's seed path and `index` whatever has been drawn so far. */
  split(index: number): RandomStream
}

const bits = new DataView(new ArrayBuffer(8))

/** MurmurHash3's finaliser: a bijection of 32-bit words in which every input bit moves every output bit. */
const scramble = (word: number): number => {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}

/** Mixes all 64 bits of `value` into a 128-bit key. Each round is a bijection, so siblings never share a key. */
const deriveKey = (parent: Int32Array, value: number): Int32Array => {
  const key = parent.slice()
  bits.setFloat64(0, value + 0) // adding 0 turns −0 into 0
  key[0] ^= bits.getInt32(0)
  key[1] ^= bits.getInt32(4)
  for (let round = 1; round <= 12; round++) {
    key[round % 4] ^= scramble(key[(round - 1) % 4] + Math.imul(round, 0x9e3779b9))
  }
  return key
}

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by))

/** Blackman and Vigna's xoshiro128**. Its state is four words, so a stream costs next to nothing to create. */
class Xoshiro implements RandomStream {
  private readonly state: Int32Array
  private hasSpareNormal = false
  private spareNormal = 0.5

  constructor(private readonly key: Int32Array) {
    this.state = key.slice()
  }

  private nextWord(): number {
    const state = this.state
    const word = Math.imul(rotate(Math.imul(state[1], 5), 7), 9)
    const shifted = state[1] << 9
    state[2] ^= state[0]
    state[3] ^= state[1]
    state[1] ^= state[2]
    state[0] ^= state[3]
    state[2] ^= shifted
    state[3] = rotate(state[3], 11)
    return word
  }

  /** The midpoint of one of 2⁵² equal cells, so never 0, 1/2 or 1. */
  uniform(): number {
    return ((this.nextWord() >>> 6) * 2 ** 26 + (this.nextWord() >>> 6) + 0.5) * 2 ** -52
  }

  /** Marsaglia's polar method, which makes two draws at a time. */
  normal(): number {
    this.hasSpareNormal = !this.hasSpareNormal
    if (!this.hasSpareNormal) return this.spareNormal
    for (;;) {
      const x = 2 * this.uniform() - 1
      const y = 2 * this.uniform() - 1
      const radius = x * x + y * y
      if (radius >= 1) continue
      const stretch = Math.sqrt((-2 * Math.log(radius)) / radius)
      this.spareNormal = y * stretch
      return x * stretch
    }
  }

  split(index: number): RandomStream {
    return new Xoshiro(deriveKey(this.key, index))
  }
}

/** Creates a stream of random numbers from a seed. Different numbers give independent streams. */
export const make = (seed: number): RandomStream => new Xoshiro(deriveKey(new Int32Array(4), seed))
