import { readFileSync } from "node:fs"
import { join } from "node:path"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { readSeries } from "@effect-garch/market-data"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { withFlags } from "../../packages/cli/src/spelling.js"
import { referenceDir } from "./reference.js"

const casePath = (file) => join(referenceDir, "cases", file)
const cases = referenceDir ? JSON.parse(readFileSync(casePath("files.json"), "utf8")) : []

/** Each case has one flag at most. */
const optionsOf = ([flag, value = true]) =>
  flag ? { [flag.slice(2).replace(/-(.)/, (_, letter) => letter.toUpperCase())]: value } : {}

describe.skipIf(!referenceDir)("files that were once misread", () => {
  it.each(cases)("$file $args", async ({ file, args, reads, warns, refuses }) => {
    const reading = readSeries(casePath(file), optionsOf(args)).pipe(Effect.provide(NodeFileSystem.layer))
    const outcome = await Effect.runPromise(Effect.either(reading))
    if (outcome._tag === "Left")
      return expect(withFlags(outcome.left.message)).toMatch(new RegExp(refuses ?? "^a result$"))

    const { returns, column, firstDate, warnings } = outcome.right
    const said = warnings.map(({ message }) => withFlags(message)).join("\n")
    if (reads === undefined || (warns && new RegExp(warns).test(said)))
      return expect(said).toMatch(new RegExp(warns ?? "^a refusal$"))
    expect({ n: returns.length, column }).toEqual({ n: reads.n, column: reads.column ?? column })
    if (reads.firstDate) expect(firstDate.slice(0, reads.firstDate.length)).toBe(reads.firstDate)
    const meanSquare = returns.reduce((sum, value) => sum + value * value, 0) / returns.length
    if (reads.meanSquare) expect(Math.abs(meanSquare / reads.meanSquare - 1)).toBeLessThan(1e-3)
  })
})
