/**
 * Expectations under a density by the trapezoid rule in u = log(distance from a break point).
 *
 * In u, a cusp at the break point is smooth and the rule converges geometrically, and a power tail is a geometric
 * series. The part beyond the last node (about 10³⁰) is therefore summed in closed form, and a divergent one is seen.
 */

/** Nodes and their probabilities, in order of distance from a break point. */
type Rule = ReadonlyArray<{ readonly x: number; readonly weight: number }>

const reach = 70
const smallestWeight = 1e-290

const makeRule = (
  density: (x: number) => number,
  step: number,
  place: (distance: number) => readonly [x: number, slope: number]
): Rule =>
  Array.from({ length: Math.ceil((2 * reach) / step) }, (_, index) => {
    const [x, slope] = place(Math.exp(index * step - reach))
    return { x, weight: step * slope * density(x) }
  }).filter(({ weight }) => weight > smallestWeight)

const integrate = (rule: Rule, fn: (x: number) => number): number => {
  let sum = 0
  let size = 0
  let last = 0
  let beforeLast = 0
  for (const { x, weight } of rule) {
    beforeLast = last
    last = weight * fn(x)
    sum += last
    size += Math.abs(last)
  }
  if (!(Math.abs(last) > Number.EPSILON * size)) return sum
  const ratio = last / beforeLast
  return ratio > 1 - 1e-11 ? last * Number.POSITIVE_INFINITY : sum + (last * ratio) / (1 - ratio)
}

/**
 * E fn(X), for a density that is smooth except at 0 and at `kink`, and an `fn` that is smooth except at 0. A density
 * with steep sides needs a smaller `step`. The nodes are laid on first use.
 */
export const expectation = (
  density: (x: number) => number,
  { kink = 0, step = 1 / 8 }: { readonly kink?: number; readonly step?: number } = {}
): ((fn: (x: number) => number) => number) => {
  const layRules = (): ReadonlyArray<Rule> => [
    makeRule(density, step, (d) => [Math.min(kink, 0) - d, d]),
    makeRule(density, step, (d) => [(kink * d) / (1 + d), (Math.abs(kink) * d) / (1 + d) ** 2]),
    makeRule(density, step, (d) => [Math.max(kink, 0) + d, d])
  ]
  let rules: ReadonlyArray<Rule> | undefined
  return (fn) => {
    rules ??= layRules()
    return rules.reduce((sum, rule) => sum + integrate(rule, fn), 0)
  }
}
