import type { Work } from "@effect-garch/support/Work"

const goldenSection = (3 - Math.sqrt(5)) / 2

/** Brent's search for a maximum in one variable: parabolas while they shrink the bracket, golden sections otherwise. */
export function* maximizeScalar(
  objective: (x: number) => Work<number>,
  range: { readonly low: number; readonly high: number; readonly start: number; readonly tolerance: number }
): Work<number> {
  let { low, high } = range
  const { tolerance } = range
  let best = { x: range.start, value: yield* objective(range.start) }
  let second = best
  let third = best
  let step = 0
  let stepBefore = 0
  for (let round = 0; round < 100 && Math.max(best.x - low, high - best.x) > 2 * tolerance; round++) {
    const near = (best.x - second.x) * (best.value - third.value)
    const far = (best.x - third.x) * (best.value - second.value)
    const parabolic = (0.5 * ((best.x - third.x) * far - (best.x - second.x) * near)) / (near - far)
    const wideSide = best.x < (low + high) / 2 ? high - best.x : low - best.x
    const trusted =
      Math.abs(parabolic) < Math.abs(stepBefore) / 2 && best.x + parabolic > low && best.x + parabolic < high
    stepBefore = trusted ? step : wideSide
    step = trusted ? parabolic : goldenSection * wideSide
    if (Math.abs(step) < tolerance) step = tolerance * Math.sign(wideSide)

    const trial = { x: best.x + step, value: yield* objective(best.x + step) }
    const improves = trial.value > best.value
    const edge = improves ? best.x : trial.x
    if (improves === step > 0) low = edge
    else high = edge
    if (improves) [best, second, third] = [trial, best, second]
    else if (trial.value >= second.value || second === best) [second, third] = [trial, second]
    else if (trial.value >= third.value || third === best || third === second) third = trial
  }
  return best.x
}
