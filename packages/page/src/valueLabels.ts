const labels = {
  input: { prices: "Prices", returns: "Returns", levels: "Levels, such as yields" },
  dateOrder: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" },
  decimal: { point: "Decimal point: 1,234.5", comma: "Decimal comma: 1.234,5" },
  delimiter: { comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Space", none: "None" },
  duplicates: { first: "The first in the file", last: "The last in the file" },
  seasonal: { "time-of-day": "By time of day", none: "None" },
  units: {
    "log-percent": "Log returns in percent",
    "log-decimal": "Log returns as decimals",
    "simple-percent": "Simple returns in percent",
    "simple-decimal": "Simple returns as decimals",
    points: "Points"
  }
}

/** For each control with a fixed list of values, those values in plain words. */
export const valueLabels: ReadonlyMap<string, ReadonlyMap<string, string>> = new Map(
  Object.entries(labels).map(([control, values]) => [control, new Map(Object.entries(values))])
)
