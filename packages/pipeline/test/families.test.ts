/** What follows from a family's record. A new family is tested here with no further code. */
import { InnovationLaw, QuasiLikelihood } from "@effect-garch/distributions"
import { families, formOf, labelOf, memberOf, nameOf, valuesOf } from "@effect-garch/distributions/families/registry"
import { simulate } from "@effect-garch/garch-model"
import { checkLikelihood } from "@effect-garch/inference"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { describe, expect, it } from "vitest"
import { fit } from "../src/index.js"

const innovation = Effect.runSync(InnovationLaw.parse("t:6"))
const { returns } = Effect.runSync(simulate({ omega: 0.1, alpha: [0.1], beta: [0.8] }, { n: 600, innovation, seed: 1 }))

describe.each(families.map((family) => [nameOf(family), family]))("%s", (name, family) => {
  const member = memberOf(family, family.example)
  const label = labelOf(family, family.example)

  it("has consistent derivatives, and a spec that its schema accepts", () => {
    expect(checkLikelihood(member).violations).toEqual([])
    expect(Schema.decodeUnknownSync(QuasiLikelihood.Spec)(member.spec)).toEqual(member.spec)
  })

  it("is read from its label, and its fast loops give the fit that its functions do", () => {
    const named = Effect.runSync(fit(returns, { likelihood: label }))
    const own = QuasiLikelihood.make({ name: "own", ...family.density(...family.example) })
    expect(named.likelihood).toEqual(member.spec)
    expect(formOf(own.spec)).toBeUndefined()
    expect(Effect.runSync(fit(returns, { likelihood: own })).logLikelihood).toBeCloseTo(named.logLikelihood, 5)
  })

  it("estimates its shapes, and fits no worse than with the example's", () => {
    const [free, fixed] = [family.abbreviation, label].map((likelihood) =>
      Effect.runSync(fit(returns, { method: "mle", likelihood }))
    )
    expect(free.likelihood.family).toBe(name)
    expect(family.shapes.map((shape) => free[shape.name].estimate)).toEqual(valuesOf(free.likelihood))
    expect(free.logLikelihood).toBeGreaterThanOrEqual(fixed.logLikelihood)
  })
})
