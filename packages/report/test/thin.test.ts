import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { extremes, tailRanks } from "../src/html/chart.js"

describe("extremes", () => {
  it("keeps both ends, and near every point one as high and one as low", () => {
    const series = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1, maxLength: 300, size: "max" })
    fc.assert(
      fc.property(series, fc.integer({ min: 1, max: 40 }), (values, buckets) => {
        const kept = extremes(values, buckets)
        expect(kept.length).toBeLessThanOrEqual(2 * buckets + 2)
        expect([kept[0], kept.at(-1)]).toEqual([0, values.length - 1])
        expect(kept).toEqual(kept.toSorted((a, b) => a - b))
        const isCovered = (value, t) => {
          const near = kept.filter((at) => Math.abs(at - t) < values.length / buckets).map((at) => values[at])
          return Math.min(...near) <= value && value <= Math.max(...near)
        }
        expect(values.every(isCovered)).toBe(true)
      })
    )
  })

  it("drops nothing from a series that fits", () => {
    expect(extremes([3, 1, 2, 2], 4)).toEqual([0, 1, 2, 3])
  })
})

describe("tailRanks", () => {
  it("keeps every rank of a short sample", () => {
    expect(tailRanks(31)).toEqual(Array.from({ length: 31 }, (_, rank) => rank))
  })

  it("keeps a few hundred of a million, the 25 at each end among them", () => {
    const ranks = tailRanks(1e6)
    expect(ranks.length).toBeLessThan(400)
    expect([ranks[24], ranks.at(-25)]).toEqual([24, 1e6 - 25])
  })
})
