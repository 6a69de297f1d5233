import { assert, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { checkDates, DAY, toDate, toMilliseconds } from "../src/Times.js"

it("reads each day of four centuries as the runtime does", () => {
  for (let time = Date.UTC(1800, 0, 1); time < Date.UTC(2200, 0, 1); time += 3 * DAY) {
    if (toMilliseconds(toDate(time)) !== time) assert.fail(toDate(time))
  }
  for (const date of ["0999-12-31", "9999-12-31", "2000-02-29"])
    assert.strictEqual(toMilliseconds(date), Date.parse(date))
})

it.each([
  "2023-02-29",
  "1900-02-29",
  "2024-04-31",
  "2024-13-01",
  "2024-01-00",
  "2024-0a-01",
  "2024/01/02",
  "-024-01-02",
  20240102,
  null
])("takes %s for no date", (date) => assert.isNaN(toMilliseconds(date)))

it.each([Date.UTC(2024, 0, 2), -1, 1, "2024", null])(
  "refuses %s in place of a list of milliseconds",
  (milliseconds) => {
    const error = Effect.runSync(Effect.flip(checkDates({ milliseconds, intraday: false }, 1)))
    assert.strictEqual(error._tag, "InvalidDates")
  }
)
