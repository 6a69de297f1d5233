import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { populationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import * as Effect from "effect/Effect"
import { referenceDir, referenceRows } from "./reference.js"

describe.skipIf(!referenceDir)("Tables 1 to 4", () => {
  it.effect("all 240 cells match the exact values to 1e-6", () =>
    Effect.gen(function* () {
      const rows = referenceRows("tables")
      assert.lengthOf(rows, 240)
      for (const row of rows) {
        const { density } = yield* InnovationLaw.parse(row.likelihood)
        const found = yield* populationEfficiency(density, yield* InnovationLaw.parse(row.innovation))
        for (const name of ["eta", "efficiencyGain"]) {
          const cell = `${name} of ${row.likelihood} under ${row.innovation}`
          if (row[name] === null) assert.isNull(found[name], cell)
          else assert.closeTo(found[name], row[name], 1e-6 * Math.abs(row[name]), cell)
        }
      }
    })
  )
})
