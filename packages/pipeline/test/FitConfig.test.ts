import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { simulated } from "../../estimators/test/support.js"
import { FitConfig, fit } from "../src/index.js"
import { configs } from "./support.js"

describe("FitConfig", () => {
  it.prop("round-trips through JSON", [configs], ([config]) => {
    const Json = Schema.parseJson(FitConfig)
    assert.deepStrictEqual(Schema.decodeSync(Json)(Schema.encodeSync(Json)(config)), config)
  })

  it.each([
    [{ metod: "gaussian" }, "metod", /not an option. The options are .*method/],
    [{ method: "ols" }, "method", /one of two-step, .*but is "ols"/],
    [{ p: 0 }, "p", /from 1 to 50, but is 0/],
    [{ q: 1.5 }, "q", /whole number/],
    [{ presample: -1 }, "presample", /positive number/],
    [{ confidence: 95 }, "confidence", /between 0 and 1/],
    [{ likelihood: "t:2" }, "likelihood", /t shape above 2/],
    [{ likelihood: { family: "student-t", df: 4 } }, "likelihood", /df: 4/],
    [{ likelihood: { family: "gaussian", shape: 4 } }, "likelihood", /shape: 4/],
    [{ likelihood: "t" }, "likelihood", /needs a shape/],
    [{ method: "gaussian", likelihood: "t:4" }, "likelihood", /does not apply/],
    [{ method: "mle", likelihood: "auto" }, "likelihood", /cannot be auto/],
    [{ covariance: "hessian" }, "covariance", /ignores the first step/],
    [{ method: "unscaled", covariance: "theory" }, "covariance", /shape is estimated/],
    [{ likelihood: "t:4", pool: ["t:5"] }, "pool", /only when/],
    [{ pool: [] }, "pool", /list of 1 to 200/],
    [{ pool: ["t:5", "auto"] }, "pool", /list of 1 to 200/],
    [{ method: "gaussian", firstStep: "t:5" }, "firstStep", /only to the method two-step/],
    [{ eta: 1.1 }, "eta", /fixed likelihood/]
  ])("%j is refused by name, by fit and by the schema alike", (config, option, reason) => {
    const error = Effect.runSync(Effect.flip(fit(simulated(), config)))
    assert.include(error, { _tag: "InvalidConfig", option })
    assert.match(error.message, reason)
    assert.throws(() => Schema.decodeUnknownSync(FitConfig)(config), new RegExp(`\\["${option}"\\]`))
  })

  it.each([null, [], "t:4"])("%j is no configuration", (config) => {
    assert.strictEqual(Effect.runSync(Effect.flip(fit(simulated(), config)))._tag, "InvalidConfig")
  })
})
