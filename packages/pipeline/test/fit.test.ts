import { assert, describe, it } from "@effect/vitest"
import { Parameters } from "@effect-garch/garch-model"
import { Coefficient, waldTest } from "@effect-garch/inference"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import * as Fiber from "effect/Fiber"
import * as Schema from "effect/Schema"
import * as Tracer from "effect/Tracer"
import { assertNear, laws, lopsided, seeds, simulated, truth } from "../../estimators/test/support.js"
import { between } from "../../garch-model/test/support.js"
import { estimate, FitResult, fit, selectOrder } from "../src/index.js"
import { configs, tags } from "./support.js"

const estimates = (result) => Parameters.toArray(Coefficient.toParameters(result.parameters))

describe("fit", () => {
  it.effect.prop(
    "is equivariant in scale from 1e-6 to 1e6",
    [configs, seeds, between(-6, 6)],
    ([config, seed, power]) =>
      Effect.gen(function* () {
        const returns = simulated({ seed, n: 1000 })
        const factor = 10 ** power
        const base = yield* fit(returns, config)
        const scaled = yield* fit(
          returns.map((x) => x * factor),
          config
        )
        const inUnits = ({ parameters: { mu, omega, alpha, beta }, eta }, unit) =>
          [[mu, unit], [omega, unit ** 2], [eta, 1], ...[...alpha, ...beta].map((each) => [each, 1])].flatMap(
            ([each, size]) => [each.estimate / size, each.standardError / size]
          )
        assertNear(inUnits(scaled, factor), inUnits(base, 1), 1e-5)
        assert.closeTo(scaled.logLikelihood + 1000 * Math.log(factor), base.logLikelihood, 1e-5)
        assert.deepStrictEqual(tags(scaled), tags(base))
      })
  )

  it.effect.prop("a result survives JSON whole", [configs, laws, seeds], ([config, law, seed]) =>
    Effect.gen(function* () {
      const result = yield* fit(simulated({ law, seed, n: 300 }), config)
      const Json = Schema.parseJson(FitResult)
      const restored = yield* Schema.decode(Json, { onExcessProperty: "error" })(yield* Schema.encode(Json)(result))
      assert.isTrue(Schema.equivalence(FitResult)(restored, result))
    })
  )

  it.effect("a newer format is refused by name", () =>
    Effect.gen(function* () {
      const saved = yield* Schema.encode(FitResult)(yield* fit(simulated()))
      const error = yield* Effect.flip(Schema.decode(FitResult)({ ...saved, formatVersion: 4 }))
      assert.include(error.message, "formatVersion 4 is newer")
    })
  )

  it.effect("a sound series gives no warning, and intervals and p-values in both parametrisations", () =>
    Effect.gen(function* () {
      const returns = simulated({ law: "t:9", n: 4000 })
      const result = yield* fit(returns, { confidence: 0.9 })
      assert.deepStrictEqual(result.warnings, [])
      const { omega, mu, beta } = result.parameters
      assertNear(
        omega.interval,
        [-1, 1].map((side) => omega.estimate + side * 1.6448536269514722 * omega.standardError),
        1e-12
      )
      assert.closeTo(result.scaleForm.sigma.standardError, omega.standardError / 2 / Math.sqrt(omega.estimate), 1e-15)
      assert.deepStrictEqual(result.scaleForm.b, beta)
      assert.closeTo((yield* waldTest(result, [{ weights: { mu: 1 }, value: 0 }])).pValue, mu.pValue, 1e-12)
      assertNear(
        result.residuals.map((x, t) => mu.estimate + x * result.volatilities[t]),
        returns,
        1e-13
      )
      assert.closeTo(result.informationCriteria.bic, 4 * Math.log(4000) - 2 * result.logLikelihood, 1e-9)
    })
  )

  it.effect("a Wald test tells a true hypothesis from a false one, and names what it cannot test", () =>
    Effect.gen(function* () {
      const result = yield* fit(simulated({ n: 4000 }))
      const at = (alpha, beta) => [
        { weights: { alpha1: 1 }, value: alpha },
        { weights: { beta1: 1 }, value: beta }
      ]
      assert.isAbove((yield* waldTest(result, at(0.1, 0.85))).pValue, 0.05)
      assert.isBelow((yield* waldTest(result, at(0.2, 0.85))).pValue, 1e-6)
      assert.match(
        (yield* Effect.flip(waldTest(result, [{ weights: { gamma1: 1 }, value: 0 }]))).message,
        /"gamma1" is not one of/
      )
      assert.match(
        (yield* Effect.flip(waldTest(result, [...at(0, 0), ...at(0, 0)]))).message,
        /follows from the others/
      )
    })
  )

  it.effect("a user's own likelihood works as the second step, the first step, a candidate and unscaled", () =>
    Effect.gen(function* () {
      const returns = simulated({ law: "skew-t:10,0.3", n: 20_000 })
      for (const config of [
        { likelihood: lopsided },
        { firstStep: lopsided },
        { pool: [lopsided, "t:3"], likelihood: "mixture" }
      ]) {
        assertNear(estimates(yield* fit(returns, config)), Parameters.toArray(truth), 1, [0.008, 0.01, 0.015])
      }
      const unscaled = yield* fit(returns, { method: "unscaled", likelihood: lopsided })
      assert.deepStrictEqual(unscaled.likelihood, { family: "custom", shape: null, name: "lopsided" })
      assert.include(tags(unscaled), "UnscaledBias")
    })
  )

  it.effect("an estimated shape can be tested, and standard errors hold at the extremes of scale", () =>
    Effect.gen(function* () {
      const mle = yield* fit(simulated(), { method: "mle", likelihood: "gg" })
      assert.isBelow((yield* waldTest(mle, [{ weights: { shape: 1 }, value: 2 }])).pValue, 1e-6)
      const ratioAt = (unit) =>
        Effect.map(fit(simulated().map((x) => x * unit)), ({ scaleForm: { a } }) => a[0].estimate / a[0].standardError)
      assertNear([yield* ratioAt(1e-30), yield* ratioAt(1e28)], [yield* ratioAt(1), yield* ratioAt(1)], 1e-6)
    })
  )

  it.effect("a known η is used as given, and spares σ the first step's noise", () =>
    Effect.gen(function* () {
      const config = { likelihood: "t:6", covariance: "theory" }
      const estimated = yield* fit(simulated(), config)
      const known = yield* fit(simulated(), { ...config, eta: estimated.eta.estimate })
      assertNear(estimates(known), estimates(estimated), 1e-12)
      assert.isNull(known.eta.standardError)
      assert.isBelow(known.scaleForm.sigma.standardError, estimated.scaleForm.sigma.standardError)
      assert.closeTo(known.scaleForm.a[0].standardError, estimated.scaleForm.a[0].standardError, 1e-10)
    })
  )

  it.effect.prop("a warm start ends where a cold one does", [seeds], ([seed]) =>
    Effect.gen(function* () {
      const returns = simulated({ seed, n: 1001 })
      const start = yield* estimate(returns.subarray(0, 1000))
      const warm = yield* estimate(returns.subarray(1), {}, { start })
      const cold = yield* fit(returns.subarray(1))
      // A warm search stops a pass sooner, within a thousandth of each standard error.
      const errors = [cold.parameters.omega, ...cold.parameters.alpha, ...cold.parameters.beta].map(
        (each) => each.standardError
      )
      assertNear(Parameters.toArray(warm.parameters), estimates(cold), 1e-3, errors)
    })
  )

  it("a long fit lets timers run, can be interrupted, and still runs synchronously", async () => {
    const returns = simulated({ n: 300_000 })
    const fiber = Effect.runFork(fit(returns, { method: "unscaled" }))
    await new Promise((resolve) => setTimeout(resolve))
    assert.isTrue(await Effect.runPromise(Effect.map(Fiber.interrupt(fiber), (exit) => exit._tag === "Failure")))
    assert.strictEqual(Effect.runSync(fit(returns)).data.n, 300_000)
  })

  it("fits that run at the same time do not disturb one another", async () => {
    const jobs = [1, 2, 3].map((seed) => fit(simulated({ seed, n: 100_000 + seed }), { q: seed === 3 ? 2 : 1 }))
    const together = await Effect.runPromise(Effect.all(jobs, { concurrency: "unbounded" }))
    assert.deepStrictEqual(
      together.map(estimates),
      jobs.map((job) => estimates(Effect.runSync(job)))
    )
  })

  it.effect("each step has a span", () =>
    Effect.gen(function* () {
      const names = []
      const inner = yield* Effect.tracer
      const span = (name, ...rest) => names.push(name) && inner.span(name, ...rest)
      yield* Effect.withTracer(fit(simulated(), { likelihood: "t:4" }), Tracer.make({ span, context: inner.context }))
      assert.deepStrictEqual(names, ["fit", "gaussianQmle", "estimateScale", "scaledQmle", "inference"])
    })
  )
})

describe("selectOrder", () => {
  it.each([
    [truth, 1, 1],
    [{ omega: 0.5, alpha: [0.2, 0.3], beta: [] }, 2, 0]
  ])("finds the true orders (%#)", (parameters, p, q) => {
    const selection = Effect.runSync(selectOrder(simulated({ parameters, n: 5000 })))
    assert.include(selection, { criterion: "bic", p, q })
    assert.lengthOf(selection.candidates, 6)
  })

  it("reports the orders that cannot be fitted", () => {
    const { candidates } = Effect.runSync(selectOrder(simulated({ n: 45 })))
    assert.strictEqual(candidates.at(-1).error._tag, "TooFewObservations")
  })
})

it.effect.prop("estimate gives the point estimates of fit", [configs, fc.constant(simulated())], ([config, returns]) =>
  Effect.gen(function* () {
    assert.deepStrictEqual(
      Parameters.toArray((yield* estimate(returns, config)).parameters),
      estimates(yield* fit(returns, config))
    )
  })
)
