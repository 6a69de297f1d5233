import { assert, it } from "@effect/vitest"
import * as fc from "effect/FastCheck"
import { parseNumber } from "../src/internal/cells/numberText.js"
import { scanSample } from "../src/internal/formats/delimited.js"

const cells = fc.oneof(
  fc.integer({ min: -99_999, max: 99_999 }).map((n) => (n / 100).toFixed(2)),
  fc.stringMatching(/^[-0-9.,e% "]{0,6}$/)
)
const tables = fc.array(fc.array(cells, { minLength: 1, maxLength: 12 }), { minLength: 1, maxLength: 8 })
const delimiters = fc.constantFrom(["comma", ","], ["semicolon", ";"], ["tab", "\t"], ["space", " "], ["aligned", "  "])
const marks = fc.constantFrom("point", "comma")

it.prop(
  "the short cut to a column gives only the numbers of its cells, in whatever order columns are asked for",
  [tables, delimiters, fc.array(fc.tuple(fc.nat(13), marks)), fc.constantFrom("\n", "\r\n")],
  ([table, [delimiter, separator], jumps, lineEnd]) => {
    const grid = scanSample(new TextEncoder().encode(table.map((row) => row.join(separator)).join(lineEnd)), delimiter)
    const inTurn = Array.from({ length: 14 }, (_, column) => [column, "point"])
    for (const [column, mark] of [...inTurn, ...jumps]) {
      const numbers = grid.plainNumbers(column, mark)
      assert.lengthOf(numbers, grid.rows)
      numbers.forEach((value, row) => {
        if (!Number.isNaN(value)) assert.strictEqual(value, parseNumber(grid.cell(row, column), mark))
      })
    }
  },
  { fastCheck: { numRuns: 500 } }
)

it("takes every short decimal of a ragged file", () => {
  const grid = scanSample(new TextEncoder().encode("1.5,-2,3\n4,5.25\n6,x,7"), "comma")
  const columns = [0, 1, 2].map((column) => [...grid.plainNumbers(column, "point")])
  assert.deepEqual(columns, [
    [1.5, 4, 6],
    [-2, 5.25, Number.NaN],
    [3, Number.NaN, 7]
  ])
})
