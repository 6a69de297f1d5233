import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garchError, garchJson } from "../cli/harness.js"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const gaussian = ["--method", "gaussian", "--mean", "zero"]

describe.skipIf(!referenceDir)("real files through the binary", () => {
  it.each(referenceRows("files"))("$file gives the reference's series and log-likelihood", async (row) => {
    const { data, logLikelihood } = await garchJson(["fit", dataPath(row.file), ...row.args, ...gaussian])
    const { n, column, kind, firstDate, lastDate } = row
    expect(data).toEqual({ n, column, kind, firstDate, lastDate })
    expect(Math.abs(logLikelihood - row.gaussianLogLikelihood)).toBeLessThan(1e-3)
  })

  it("reads a workbook from standard input, and passes its warning on", async () => {
    const input = readFileSync(dataPath("fx_rates.xlsx"))
    const { data, warnings } = await garchJson(["fit", "-", "--column", "JPY/USD", ...gaussian], { input })
    expect(data.n).toBe(8315)
    expect(warnings.map((warning) => warning._tag)).toContain("FilledWeekends")
  })

  it("refuses a negative close, and takes the flag that the message offers", async () => {
    const file = dataPath("investing_fr_wti.csv")
    const message = await garchError(1, ["fit", file])
    expect(message).toMatch(/-37\.63\s+on\s+2020-04-20/)
    const { data } = await garchJson(["fit", file, /--missing=[-\d.]+/.exec(message)[0], ...gaussian])
    expect(data).toMatchObject({ n: 1821, kind: "prices" })
  })
})
