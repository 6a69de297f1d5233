/** Two digits, or more where they stand before the point. NaN is the time of a package that is not installed. */
export const figure = (value: number): string =>
  Number.isNaN(value) ? "absent" : value >= 10 ? value.toFixed(0) : value.toPrecision(2)

/** Prints a table whose first column holds labels, and the others figures. */
export const printTable = (
  header: ReadonlyArray<string>,
  rows: ReadonlyArray<ReadonlyArray<string | number>>
): void => {
  const rule = header.map((_, column) => (column === 0 ? "---" : "---:"))
  for (const row of [header, rule, ...rows]) {
    console.log(`| ${row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`)
  }
  console.log()
}
