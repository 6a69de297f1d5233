import { assert, describe, it } from "@effect/vitest"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { modelFromJson } from "../src/modelFile.js"
import { assertClose, datedFit } from "./support.js"

const saved = Schema.encodeSync(FitResult)(datedFit(1000, {}))

describe("a saved model that was edited", () => {
  it.effect("is refused if its orders are not those of its parameters", () =>
    Effect.map(Effect.flip(modelFromJson({ ...saved, model: { ...saved.model, p: 2 } }, "m.json")), ({ message }) =>
      assert.include(message, "its parameters are not those of GARCH(2,1)")
    )
  )

  it.effect("gets the long-run level of its new beta, with a warning that an unedited one lacks", () =>
    Effect.gen(function* () {
      const { omega, alpha, beta } = saved.parameters
      const parameters = { ...saved.parameters, beta: [{ ...beta[0], estimate: 0.5 }] }
      const { fit } = yield* modelFromJson({ ...saved, parameters }, "m.json")
      assertClose(fit.stationarity.longRunVariance, omega.estimate / (0.5 - alpha[0].estimate))
      assert.strictEqual(fit.warnings.at(-1)._tag, "InconsistentModel")
      assert.deepEqual((yield* modelFromJson(saved, "m.json")).fit.warnings, saved.warnings)
    })
  )
})
