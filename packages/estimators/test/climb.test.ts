import { assert, describe, it } from "@effect/vitest"
import { Model } from "@effect-garch/garch-model"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { gaussianQmle, Series } from "../src/index.js"
import { kernelFor } from "../src/internal/kernels/kernelFor.js"
import { fullPrecision, maximize } from "../src/internal/optimizer/newton.js"
import { solution } from "../src/internal/problem/Solution.js"
import { evaluate } from "./derivatives.js"
import { simulated } from "./support.js"

describe("a climb towards a steep constraint", () => {
  /** Maximises x + barrier·log(1 − x) for x just under 1 at most, and keeps every x that was tried. */
  const climb = (barrier, steep) => {
    const tried = []
    const kernel = ([x], out) => {
      tried.push(x)
      out.value = 1000 * (x + barrier * Math.log(1 - x))
      out.gradient[0] = 1000 * (1 - barrier / (1 - x))
      out.hessian[0] = (-1000 * barrier) / (1 - x) ** 2
    }
    const constraint = { kind: "decay", normal: [-1], bound: 1e-8 - 1, steep }
    const top = Effect.runSync(Work.run(() => maximize(kernel, [0], [constraint], { tolerance: fullPrecision })))
    return { top, tried }
  }

  it("finds a maximum near it without running into it, and so in fewer passes", () => {
    const [careful, plain] = [climb(0.02, true), climb(0.02, false)]
    assert.closeTo(careful.top.theta[0], 0.98, 1e-9)
    assert.isBelow(Math.max(...careful.tried), 0.999)
    assert.isBelow(careful.tried.length, plain.tried.length)
  })

  it("still reaches a maximum that lies on it", () => {
    const { top, tried } = climb(0, true)
    assert.isTrue(top.converged)
    assert.closeTo(top.theta[0], 1 - 1e-8, 1e-15)
    assert.isBelow(tried.length, 8)
  })
})

describe.each([{ variance: "egarch" }, { variance: "aparch", power: 0.8 }, { variance: "component" }])(
  "%j",
  (options) => {
    it("ends where the likelihood falls to both sides in the mean, and exactly on a kink if that is where", () => {
      let onKinks = 0
      for (let seed = 1; seed <= 25; seed++) {
        const series = Effect.runSync(Series.make(simulated({ n: 400, seed })))
        const { problem, theta } = Effect.runSync(gaussianQmle(series, Model.make(options)))[solution]
        const mu = theta.at(-1)
        const valueAt = (shift) => evaluate(kernelFor(problem), theta.with(-1, mu + shift)).value
        for (const shift of [-1e-6, 1e-6]) assert.isAtMost(valueAt(shift), valueAt(0) + 1e-6, `seed ${seed}`)
        onKinks += Number(series.standardized.includes(mu))
      }
      assert.isAbove(onKinks, 0)
    })
  }
)
