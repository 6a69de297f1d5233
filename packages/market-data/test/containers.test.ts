import { gzipSync } from "node:zlib"
import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { strToU8, zipSync } from "fflate"
import { limits, parseSeries } from "../src/index.js"
import { assertCloses, bars, file, read, refusal, uniforms, workbook } from "./market.js"

const text = file("Date,Close", (b) => `${b.iso},${b.close}`)
const rows = [["Date", "Close"], ...bars.map((bar) => [bar, bar.close])]

describe("archives", () => {
  it.each([
    ["gzip", gzipSync(text)],
    ["zip", zipSync({ "a.csv": strToU8(text) })],
    ["a stored zip", zipSync({ "a.csv": strToU8(text) }, { level: 0 })],
    ["xlsx", workbook({ A: rows })]
  ])("give the right series or an error after any flipped bit: %s", async (_, sound) => {
    const next = uniforms(5)
    for (let run = 0; run < 60; run++) {
      const bytes = Uint8Array.from(sound)
      bytes[Math.floor(next() * bytes.length)] ^= 1 << Math.floor(next() * 8)
      const outcome = await Effect.runPromise(Effect.either(parseSeries(bytes)))
      if (outcome._tag === "Right") assertCloses(outcome.right)
    }
  })

  it("may be gzip files joined end to end", async () => {
    assertCloses(await read(Buffer.concat([gzipSync(text.slice(0, 300)), gzipSync(text.slice(300))])))
  })
})

it("holds a JSON array to the limit on rows", async () => {
  assert.include(await refusal(`[${"1,".repeat(limits.rows)}1]`), { _tag: "InputTooLarge", measure: "rows" })
})
