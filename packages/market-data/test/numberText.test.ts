import { assert, it } from "@effect/vitest"
import * as fc from "fast-check"
import { parseNumber } from "../src/internal/cells/numberText.js"

const digits = fc.stringMatching(/^\d{1,10}$/)

it.prop(
  "a plain decimal of any length is rounded as Number rounds it",
  [fc.constantFrom("", "-"), digits, digits],
  ([sign, whole, fraction]) => {
    const expected = Number(`${sign}${whole}.${fraction}`)
    assert.strictEqual(parseNumber(`${sign}${whole}.${fraction}`, "point"), expected)
    assert.strictEqual(parseNumber(`${sign}${whole},${fraction}`, "comma"), expected)
  },
  { fastCheck: { numRuns: 2000 } }
)

it.each(["", "-", ".", "1.2.3", "1-2", "--1"])("%j is not a number", (text) => {
  assert.isNaN(parseNumber(text, "point"))
})
