import { mention, setSpelling } from "@effect-garch/support/mention"
import { expect, it, onTestFinished } from "vitest"
import { spellMessages, withFlags } from "../src/spelling.js"

it.each([
  [mention("dateOrder"), "--date-order"],
  [mention("dateOrder", "dmy"), "--date-order dmy"],
  [mention("ar", 1), "--ar 1"],
  [mention("repair", true), "--repair"],
  [mention("missing", ["-37.63", "n/a"]), '--missing=-37.63 --missing="n/a"'],
  [mention("sheet", 'B "2" `p`'), '--sheet "B \\"2\\" `p`"'],
  [mention("column", "p"), '--column "p"'],
  [mention("compareModels"), "garch fit --compare"]
])("spells %s as %s", (mentioned, flag) => {
  expect(withFlags(`Pass ${mentioned}.`)).toBe(`Pass ${flag}.`)
})

it.each(["p", "--x", "`p`", "a `ar: 1` b", '5" pipe', "`", '"'])("leaves a column called %s as it is", (name) => {
  expect(withFlags(`Read "${name}" (see ${mention("input")}), not "B".`)).toBe(`Read "${name}" (see --input), not "B".`)
})

it("writes out what a terminal would act on in a value", () => {
  expect(mention("sheet", "a\u001b\u202eb")).toBe('`sheet: "a\\u001b\\u202eb"`')
})

it("spells a result's messages after a trip through JSON, and none of its names", () => {
  setSpelling(withFlags)
  // Test files share their modules.
  onTestFinished(() => setSpelling((message) => message))
  const result = { series: "`p`", assumptions: [mention("p")], fit: { warnings: [{ message: mention("ar", 1) }] } }
  expect(spellMessages(JSON.parse(JSON.stringify(result)))).toEqual({
    series: "`p`",
    assumptions: ["--p"],
    fit: { warnings: [{ message: "--ar 1" }] }
  })
})
