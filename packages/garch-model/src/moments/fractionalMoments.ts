/**
 * E σ² where h = σ^δ moves to constant + A·h, and 2/δ is no whole number. There is no closed form, so the expected
 * variance k periods on is carried as a function fₖ of today's: fₖ₊₁(v) = E fₖ(v′). With v in units of a typical variance,
 * fₖ(v)/(1 + v) is bounded and smooth in w = 1/(1 + v), and a polynomial through Chebyshev points stands for it.
 */
import { eliminate, type Rows, times } from "@effect-garch/support/matrices"
import { type Dynamics, expectOf, type Law, weightOf } from "../Law.js"

interface Linear {
  readonly constant: number
  readonly decay: number
  /** A less the decay, at each of the law's shocks. */
  readonly loading: Float64Array
  readonly power: number
}

const pointCount = 20
const binCount = 24

/** The loadings as a few weighted values: two for each bin, which keep its mean and variance. */
const condense = (loading: Float64Array, law: Law): Array<readonly [value: number, weight: number]> => {
  const largest = loading.reduce((most, value) => Math.max(most, value), 1e-300)
  const bins = Array.from({ length: binCount + 1 }, () => ({ weight: 0, sum: 0, squares: 0 }))
  loading.forEach((value, t) => {
    const bin = bins[Math.floor(binCount * Math.sqrt(value / largest))]
    const weight = weightOf(law, t)
    bin.weight += weight
    bin.sum += weight * value
    bin.squares += weight * value * value
  })
  return bins.flatMap(({ weight, sum, squares }) => {
    if (weight === 0) return []
    const mean = sum / weight
    const deviation = Math.min(mean, Math.sqrt(Math.max(0, squares / weight - mean * mean)))
    return [[mean - deviation, weight / 2] as const, [mean + deviation, weight / 2] as const]
  })
}

export const fractionalMoments = (
  { constant, decay, loading, power }: Linear,
  law: Law
): Pick<Dynamics, "longRunVariance" | "expectedVariances"> => {
  const exponent = 2 / power
  const atoms = condense(loading, law)
  const persistence = decay + expectOf(law, loading)

  /** One period's step for values at the points, which span every level from `lowest` up. */
  const collocate = (typical: number, lowest: number) => {
    const varianceAt = (level: number): number => (level / typical) ** exponent
    const top = 1 / (1 + varianceAt(lowest))
    const angles = Array.from({ length: pointCount }, (_, i) => ((i + 0.5) * Math.PI) / pointCount)
    const points = angles.map((angle) => (top * (1 + Math.cos(angle))) / 2)
    const signs = angles.map((angle, i) => (-1) ** i * Math.sin(angle))
    const terms = points.map(() => 0)
    /** Adds `weight` times the row that reads f at this level, by the barycentric formula. */
    const addReading = (row: Array<number>, level: number, weight: number): Array<number> => {
      const w = 1 / (1 + varianceAt(level))
      let total = 0
      for (let i = 0; i < pointCount; i++) {
        terms[i] = signs[i] / (w - points[i] || 1e-200)
        total += terms[i]
      }
      for (let i = 0; i < pointCount; i++) row[i] += ((weight / w) * terms[i]) / total
      return row
    }
    const step: Rows = points.map((w) => {
      const level = typical * (1 / w - 1) ** (1 / exponent)
      const row = points.map(() => 0)
      for (const [value, weight] of atoms) addReading(row, constant + (decay + value) * level, weight * w)
      return row
    })
    return {
      points,
      step,
      reading: (level: number) =>
        addReading(
          points.map(() => 0),
          level,
          1
        )
    }
  }

  return {
    longRunVariance: () => {
      if (atoms.reduce((sum, [value, weight]) => sum + weight * (decay + value) ** exponent, 0) >= 1) return null
      const typical = constant / (1 - persistence)
      const { points, step } = collocate(typical, constant / (1 - decay))
      // Poisson's equation, u − E u(v′) + limit = v. It leaves a constant free in u, whose place the limit takes.
      const free = Math.floor(pointCount / 2)
      const rows = step.map((row, i) => [
        ...row.map((entry, j) => (j === free ? points[i] : Number(i === j) - entry)),
        1 - points[i]
      ])
      eliminate(rows)
      return rows[free][pointCount] * typical ** exponent
    },
    expectedVariances: ({ level }, horizon) => {
      const { points, step, reading } = collocate(level, Math.min(level, constant / (1 - decay)))
      const atOrigin = [reading(level)]
      let values = points.map((w) => 1 - w)
      return Float64Array.from({ length: horizon }, (_, ahead) => {
        const ratio = ahead === 0 ? 1 : times(atOrigin, values)[0]
        values = times(step, values)
        return ratio * level ** exponent
      })
    }
  }
}
