import { readdirSync, readFileSync } from "node:fs"
import { basename, join } from "node:path"
import { describe, expect, it } from "vitest"
import { garch, prices, root, scratchFolder } from "./harness.js"

const file = scratchFolder()
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"))
const { outputs } = readJson(root, "generated/bundle.json")

const modulesOf = (chunk) => Object.keys(chunk.inputs).filter((path) => chunk.inputs[path].bytesInOutput > 0)

/** The source modules in the files that a run loads, which V8's coverage record lists. */
const loadedBy = async (args) => {
  const folder = file(args[0])
  expect((await garch(args, { env: { NODE_V8_COVERAGE: folder } })).status).toBe(0)
  return readdirSync(folder)
    .flatMap((record) => readJson(folder, record).result)
    .filter(({ url }) => url.includes("/dist/bin/"))
    .flatMap(({ url }) => modulesOf(outputs[`dist/bin/${basename(url)}`]))
}

const onDemand = [
  /@e965\/xlsx/,
  /hyparquet/,
  /executor\/src\/(Threads|Cluster|Checkpoint)/,
  /packages\/studies\//,
  /packages\/batch\/src\//
]

describe("the bundle", () => {
  it("loads no report, workbook, study, thread or cluster code for a fit of a CSV file", async () => {
    const loaded = await loadedBy(["fit", prices])
    const bundled = Object.values(outputs).flatMap(modulesOf)
    expect(loaded).toContain("packages/pipeline/src/fit.ts")
    for (const pattern of onDemand) {
      expect(bundled).toContainEqual(expect.stringMatching(pattern))
      expect(loaded.filter((path) => pattern.test(path))).toEqual([])
    }
    expect(loaded.filter((path) => /observablehq|node_modules\/d3/.test(path))).toEqual([])
    const text = [
      "Text.ts",
      "layout.ts",
      "summarizeFit.ts",
      "fitTables.ts",
      "shownWarnings.ts",
      "warningSubjects.ts",
      "describeEta.ts",
      "describeSameDay.ts"
    ]
    expect(loaded.filter((path) => path.startsWith("packages/report/") && !text.includes(basename(path)))).toEqual([])
  })

  it("loads no command for the overview", async () => {
    expect((await loadedBy(["--help"])).filter((path) => /cli\/src\/commands\/|packages\/pipeline/.test(path))).toEqual(
      []
    )
  })

  it("leaves the cluster's libraries to the thread that uses them", () => {
    const bundled = Object.values(outputs).flatMap(modulesOf)
    expect(bundled.filter((path) => /node_modules\/(pg|@effect\/(cluster|rpc|sql))/.test(path))).toEqual([])
  })
})
