import * as JSONSchema from "effect/JSONSchema"
import { expect, it } from "vitest"
import { FitConfig } from "../packages/pipeline/src/index.js"

it("the published JSON Schema is FitConfig's (npm run docs rewrites it)", async () => {
  await expect(
    `${JSON.stringify(JSONSchema.make(FitConfig, { target: "jsonSchema2020-12" }), null, 2)}\n`
  ).toMatchFileSnapshot("../docs/fit-config.schema.json")
})
