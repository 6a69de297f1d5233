export const mean = (values: ReadonlyArray<number>): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length

/** The milliseconds that `work` takes. */
export const time = (work: () => unknown): number => {
  const began = performance.now()
  work()
  return performance.now() - began
}

/** The mean milliseconds of `work`, repeated for at least `budget` milliseconds. */
export const repeatFor = (budget: number, work: () => unknown): number => {
  const times = [time(work)]
  for (let spent = times[0]; spent < budget; spent += times[times.length - 1]) times.push(time(work))
  return mean(times)
}

/** How often whole processes are repeated. `BENCH_ROUNDS=1` gives a quick look. */
export const rounds = Number(process.env.BENCH_ROUNDS ?? 5)

/** The mean of each measurement. They take turns, so that a change in the machine's load falls on all alike. */
export const inTurns = (rounds: number, measurements: ReadonlyArray<() => number>): Array<number> => {
  const results = Array.from({ length: rounds }, () => measurements.map((measure) => measure()))
  return measurements.map((_, index) => mean(results.map((round) => round[index])))
}
