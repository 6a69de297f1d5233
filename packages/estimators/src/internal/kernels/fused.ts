import * as Problem from "../Problem.js"
import type { ClosedForm } from "./closedForm.js"
import { type Kernel, mirror } from "./Kernel.js"

/**
 * GARCH(1,1) in one pass that allocates nothing; see `Kernel` for the formulas. With vₜ = ω + α·e²ₜ₋₁ + β·vₜ₋₁, every
 * derivative is its own last value times β plus an input, so all of them stay in registers. The letters w, a, b and m
 * stand for ω, α, β and μ: `dab` is ∂²v/∂α∂β. Logarithms cost more than the rest together, so their arguments are
 * multiplied up and one is taken only when the product nears the end of the range.
 *
 * The mean can be estimated only under the Gaussian likelihood.
 */
export const fusedKernel = (problem: Problem.Problem, form: ClosedForm): Kernel => {
  const values = problem.series.standardized
  const withMean = problem.heldMean === undefined
  const isGaussian = form.family === "gaussian"
  const isStudent = form.family === "student-t"
  const size = Problem.size(problem)
  return (theta, out) => {
    const { shape, factor } = form
    const precision = 1 / problem.eta ** 2
    const { mu, presample } = Problem.pointAt(problem, theta)
    const omega = theta[0]
    const alpha = theta[1]
    const beta = theta[2]
    let square = presample.value
    let slope = presample.slope
    let curvature = presample.curvature
    // biome-ignore format: one line a group of derivatives
    let v = square, dw = 0, da = 0, db = 0, dwb = 0, dab = 0, dbb = 0,
      dm = slope, dma = 0, dmb = 0, dmm = curvature,
      gw = 0, ga = 0, gb = 0, hww = 0, haw = 0, haa = 0, hbw = 0, hba = 0, hbb = 0,
      gm = 0, hmw = 0, hma = 0, hmb = 0, hmm = 0,
      logVariances = 0, variances = 1, penalty = 0, tails = 1

    for (let t = 0; t < values.length; t++) {
      dbb = 2 * db + beta * dbb
      dab = da + beta * dab
      dwb = dw + beta * dwb
      db = v + beta * db
      da = square + beta * da
      dw = 1 + beta * dw
      v = omega + alpha * square + beta * v

      const shock = values[t] - mu
      square = shock * shock
      const inverse = 1 / v
      const u = square * precision * inverse
      let w1: number
      let w2: number
      if (isGaussian) {
        penalty += u
        w1 = 0.5 * u - 0.5
        w2 = 0.5 - u
      } else if (isStudent) {
        const rest = shape / (shape + u)
        const half = (factor / shape) * u * rest
        tails *= rest
        if (tails < 1e-150) {
          penalty -= Math.log(tails)
          tails = 1
        }
        w1 = half - 0.5
        w2 = -w1 - half * rest
      } else {
        const power = Math.exp(shape * Math.log(u))
        penalty += power
        w1 = factor * shape * power - 0.5
        w2 = -w1 - factor * shape * shape * power
      }
      variances *= v
      if (variances > 1e150 || variances < 1e-150) {
        logVariances += Math.log(variances)
        variances = 1
      }

      w1 *= inverse
      w2 *= inverse * inverse
      const cw = w2 * dw
      const ca = w2 * da
      gw += w1 * dw
      ga += w1 * da
      gb += w1 * db
      hww += cw * dw
      haw += cw * da
      haa += ca * da
      hbw += cw * db + w1 * dwb
      hba += ca * db + w1 * dab
      hbb += w2 * db * db + w1 * dbb

      if (withMean) {
        dmm = alpha * curvature + beta * dmm
        dmb = dm + beta * dmb
        dma = slope + beta * dma
        dm = alpha * slope + beta * dm
        slope = -2 * shock
        curvature = 2
        const direct = shock * precision * inverse
        const cm = w2 * dm - direct * inverse
        gm += w1 * dm + direct
        hmw += cm * dw
        hma += cm * da + w1 * dma
        hmb += cm * db + w1 * dmb
        hmm += (cm - direct * inverse) * dm + w1 * dmm - precision * inverse
      }
    }

    const { gradient, hessian } = out
    out.value =
      values.length * (form.constant - Math.log(problem.eta)) -
      0.5 * (logVariances + Math.log(variances)) -
      factor * (penalty - Math.log(tails))
    gradient[0] = gw
    gradient[1] = ga
    gradient[2] = gb
    hessian[0] = hww
    hessian[size] = haw
    hessian[size + 1] = haa
    hessian[2 * size] = hbw
    hessian[2 * size + 1] = hba
    hessian[2 * size + 2] = hbb
    if (withMean) {
      gradient[3] = gm
      hessian[12] = hmw
      hessian[13] = hma
      hessian[14] = hmb
      hessian[15] = hmm
    }
    mirror(hessian, size)
  }
}
