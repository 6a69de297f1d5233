import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { expect, it, vi } from "vitest"
import { scratchFolder } from "../../../test/cli/harness.js"
import { panel } from "../../../test/cli/panel.js"
import { batch } from "../src/index.js"
// The query makes Vitest load its own copy of this module, which is the only kind that sees a mock.
import { readSources } from "../src/readSources.ts?mocked"

vi.mock("@effect-garch/market-data/read", async (original) => {
  const { readTable } = await original()
  const spoil = (column) => (column.name === "BAD" ? { ...column, series: Effect.die(new RangeError("cell")) } : column)
  return {
    readTable: (path, options) =>
      path === "broken.xlsx"
        ? Effect.die(new TypeError("sheet"))
        : Effect.map(readTable(path, options), (table) => ({ ...table, assets: table.assets.map(spoil) }))
  }
})

const file = scratchFolder()
const run = (paths) =>
  Stream.runCollect(batch(readSources(paths))).pipe(
    Effect.map((lines) => [...lines]),
    Effect.provide(NodeFileSystem.layer),
    Effect.runPromise
  )

it("a defect in reading a file or a column gives one error line, and stops nothing else", async () => {
  const lines = await run(["broken.xlsx", file("panel.csv", panel(["BAD", "GOOD"], 300))])
  expect(lines.map(({ series, error, fit }) => [series, error?._tag ?? fit.data.n])).toEqual([
    ["broken", "ReaderCrashed"],
    ["panel:BAD", "ReaderCrashed"],
    ["panel:GOOD", 300]
  ])
  expect(lines[0].error.message).toContain("TypeError: sheet")
})

it("a database's URL among the files leaves no password in the lines", async () => {
  const lines = await run(["postgres://user:hunter2@db.invalid", "postgres://db.invalid/name?password=hunter2"])
  expect(lines.map(({ error }) => error._tag)).toEqual(["UnreadableFile", "UnreadableFile"])
  expect(JSON.stringify(lines)).not.toContain("hunter2")
})
