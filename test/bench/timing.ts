export const median = (values: ReadonlyArray<number>): number => values.toSorted((a, b) => a - b)[values.length >> 1]

/** The milliseconds of each run of `work`, repeated for about `budget` milliseconds. */
export const repeatFor = (budget: number, work: () => unknown): Array<number> => {
  const times: Array<number> = []
  for (const end = performance.now() + budget; performance.now() < end; ) {
    const began = performance.now()
    work()
    times.push(performance.now() - began)
  }
  return times
}
