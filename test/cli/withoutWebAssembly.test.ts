import { expect, it } from "vitest"
import { binary, garchJson, prices, startProgram } from "./harness.js"

it.each([[[]], [["--model", "gjr", "--likelihood", "gg:1.2"]]])(
  "a runtime without WebAssembly gives the same fit (%j)",
  async (flags) => {
    const args = ["fit", prices, ...flags]
    const usual = await garchJson(args)
    const { stdout } = await startProgram(process.execPath, ["--no-expose-wasm", binary, ...args, "--json"]).finished
    const { logLikelihood, parameters } = JSON.parse(stdout)
    expect(logLikelihood).toBeCloseTo(usual.logLikelihood, 8)
    expect(parameters.beta[0].estimate).toBeCloseTo(usual.parameters.beta[0].estimate, 10)
    expect(parameters.beta[0].standardError).toBeCloseTo(usual.parameters.beta[0].standardError, 10)
  }
)
