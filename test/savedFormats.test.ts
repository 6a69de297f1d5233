import { readFileSync } from "node:fs"
import * as Schema from "effect/Schema"
import { expect, it } from "vitest"
import { FitResult } from "../packages/pipeline/src/index.js"
import { garchJson } from "./cli/harness.js"

// Every release must open this file. Never rewrite it: a new format gets a new fixture beside it.
const file = "test/fixtures/model-format-1.json"
const saved = JSON.parse(readFileSync(file, "utf8"))

it("a model saved in format 1 opens whole", () => {
  expect(Schema.encodeSync(FitResult)(Schema.decodeUnknownSync(FitResult)(saved))).toMatchObject(saved)
})

it("it forecasts from the state that it holds", async () => {
  const { omega, alpha, gamma, beta } = saved.parameters
  const { squaredShocks, negativeSquaredShocks, variances } = saved.state
  const news = alpha[0].estimate * squaredShocks[0] + gamma[0].estimate * negativeSquaredShocks[0]
  const { steps } = await garchJson(["forecast", "--load", file])
  expect(steps[0].variance).toBeCloseTo(omega.estimate + news + beta[0].estimate * variances[0], 12)
})
