import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()

describe("garch simulate", () => {
  it("draws what the library draws", async () => {
    const line = "--mu -0.1 --omega 0.2 --alpha 0.1,0.05 --gamma -0.05,0.1 --beta 0.7 --innovation skew-t:7,-0.5"
    const json = await garchJson(["simulate", ...line.split(" "), "--n", 50, "--seed", 4, "--burn-in", 10])
    const parameters = { mu: -0.1, omega: 0.2, alpha: [0.1, 0.05], gamma: [-0.05, 0.1], beta: [0.7] }
    const innovation = Effect.runSync(InnovationLaw.parse("skew-t:7,-0.5"))
    const expected = await Effect.runPromise(simulate(parameters, { n: 50, seed: 4, burnIn: 10, innovation }))
    expect(json).toMatchObject({ parameters, returns: [...expected.returns], volatilities: [...expected.volatilities] })
  })

  it.each([[[]], [["--volatility"]], [["--json"]]])("writes what garch fit reads back, given %j", async (flags) => {
    const { stdout } = await garch(["simulate", "--n", 8000, "--innovation", "t:6", ...flags])
    const { data, parameters } = await garchJson(["fit", "-"], { input: stdout })
    expect(data).toMatchObject({ n: 8000, kind: "returns" })
    const [{ estimate, standardError }] = parameters.beta
    expect(Math.abs(estimate - 0.85)).toBeLessThan(3 * standardError)
  })

  it("takes a saved fit's parameters, with its residuals or its fitted law as shocks", async () => {
    const saved = await garchJson(["fit", prices, "--model", "gjr", "--save", file("gjr.json")])
    expect(await garchJson(["simulate", "--load", file("gjr.json")])).toMatchObject({
      parameters: { omega: saved.parameters.omega.estimate, gamma: [saved.parameters.gamma[0].estimate] },
      innovation: "empirical"
    })
    const { stdout: input } = await garch(["fit", prices, "--method", "mle", "--likelihood", "t:5", "--json"])
    expect((await garchJson(["simulate", "--load", "-"], { input })).innovation).toBe("t:5")
  })

  it("warns of a process with no finite variance, and fails on one that overflows", async () => {
    expect((await garch(["simulate", "--alpha", 0.16])).stderr).toContain("Persistence is 1.0100")
    expect(await garchError(1, ["simulate", "--alpha", 50])).toContain("explosive")
  })

  it.each([
    ["--n 0", "--n must be"],
    ["--burn-in -1", "--burn-in must be"],
    ["--omega -1", "omega must be above 0"],
    ["--innovation t:2", "--innovation cannot be"],
    ["--innovation empirical", "only with --load"],
    ["--load model.json --beta 0.5", "--beta does not apply with --load"]
  ])("exits with 2 on %s", async (line, message) => {
    expect(await garchError(2, ["simulate", ...line.split(" ")])).toContain(message)
  })
})
