import { spawnSync } from "node:child_process"
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { expect, it, onTestFinished } from "vitest"

const runWith = (source) => {
  const cwd = mkdtempSync(join(tmpdir(), "garch-skip-"))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  writeFileSync(join(cwd, "a.test.js"), `it("runs", () => {})\n${source}`)
  const args = ["run", "--globals", `--reporter=${resolve("test/failOnSkip.ts")}`]
  return spawnSync(process.execPath, [resolve("node_modules/vitest/vitest.mjs"), ...args], { cwd, encoding: "utf8" })
}

it("passes a run in which every test ran", () => {
  expect(runWith("").status).toBe(0)
})

it("fails a run with a skip of any kind, and names each", () => {
  const { status, stderr } = runWith(`
    it.skipIf(true)("guarded", () => {})
    it("late", ({ skip }) => skip())
    it.todo("unwritten")
    describe.skip("suite", () => {})`)
  expect(status).toBe(1)
  for (const name of ["guarded", "late", "unwritten", "suite"]) expect(stderr).toContain(`a.test.js > ${name}`)
})

it("has no tests in a file that Vitest would not collect", () => {
  const files = ["test", ...readdirSync("packages").map((name) => join("packages", name))].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => join(folder, path))
  )
  const withTests = files.filter(
    (file) =>
      /\.[cm]?[jt]s$/.test(file) &&
      !file.includes("node_modules") &&
      /^(it|describe)[.(]/m.test(readFileSync(file, "utf8"))
  )
  expect(withTests.filter((file) => !/(^|[\\/])test[\\/].*\.test\.ts$/.test(file))).toEqual([])
})
