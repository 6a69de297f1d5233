import { assert, describe, it } from "@effect/vitest"
import normalCdf from "@stdlib/stats-base-dists-normal-cdf"
import * as FastCheck from "effect/FastCheck"
import * as RandomStream from "../src/RandomStream.js"

const size = 100_000
const take = (stream, n = 5) => Array.from({ length: n }, () => stream.uniform())
const seed = FastCheck.maxSafeInteger()

/** Kolmogorov's statistic against the uniform law. It exceeds 1.95 once in a thousand times. */
const kolmogorov = (values) =>
  Float64Array.from(values)
    .sort()
    .reduce((most, u, rank) => Math.max(most, Math.abs(u - (rank + 0.5) / values.length)), 0) * Math.sqrt(values.length)

describe("RandomStream", () => {
  it.prop("a seed fixes the draws, and its neighbour gives others", [seed], ([value]) => {
    assert.deepEqual(take(RandomStream.make(value)), take(RandomStream.make(value)))
    assert.notDeepEqual(take(RandomStream.make(value)), take(RandomStream.make(value - 1)))
  })

  it.prop(
    "a child ignores its parent's draws, and leaves them as they were",
    [seed, FastCheck.nat()],
    ([value, index]) => {
      const used = RandomStream.make(value)
      const before = take(used)
      assert.deepEqual(take(used.split(index)), take(RandomStream.make(value).split(index)))
      assert.deepEqual([...before, ...take(used)], take(RandomStream.make(value), 10))
    }
  )

  it("gives every path through the splits its own stream", () => {
    const children = (stream) => Array.from({ length: 30 }, (_, index) => stream.split(index))
    const roots = Array.from({ length: 30 }, (_, value) => RandomStream.make(value))
    const streams = [...roots, ...roots.flatMap(children), ...roots.flatMap(children).flatMap(children)]
    assert.strictEqual(new Set(streams.map((stream) => stream.uniform())).size, streams.length)
  })

  it("draws uniform and normal numbers", () => {
    const stream = RandomStream.make(0)
    assert.isBelow(kolmogorov(take(stream, size)), 1.95)
    assert.isBelow(kolmogorov(Array.from({ length: size }, () => normalCdf(stream.normal(), 0, 1))), 1.95)
    const pairRadius = () => Math.exp(-(stream.normal() ** 2 + stream.normal() ** 2) / 2)
    assert.isBelow(kolmogorov(Array.from({ length: size }, pairRadius)), 1.95)
  })

  it("starts neighbouring children at uniform, uncorrelated draws", () => {
    const root = RandomStream.make(1)
    const firsts = Array.from({ length: size }, (_, index) => root.split(index).uniform())
    assert.isBelow(kolmogorov(firsts), 1.95)
    const correlation = (12 * firsts.slice(1).reduce((sum, u, i) => sum + (u - 0.5) * (firsts[i] - 0.5), 0)) / size
    assert.closeTo(correlation, 0, 3.3 / Math.sqrt(size))
  })
})
