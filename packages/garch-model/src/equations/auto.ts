/**
 * The equation of `auto`: a slow and a fast component in σ, which share one asymmetry and both take the regressors. With
 * y = |e| − γ·e, σₜ = ω + Lₜ + Sₜ, where Lₜ = φ·yₜ₋₁ + Σ ψ·√xₜ₋₁ + ρ·Lₜ₋₁ and Sₜ = α·yₜ₋₁ + Σ ξ·√xₜ₋₁ + β·Sₜ₋₁.
 */
import {
  belowOne,
  type Definition,
  type Equation,
  lagged,
  notNegative,
  positiveIntercept,
  powerOfVolatility,
  regressorTerms,
  type Symbols,
  settled,
  shock
} from "../Equation.js"
import { abs, add, multiply, sqrt, subtract } from "../Expression.js"

const define = (p: Symbols): Definition => {
  const { definition, news } = powerOfVolatility(p, 1, ["alpha", "phi", "xi", "psi"])
  const [[alpha], [gamma], [beta]] = [p.alpha, p.gamma, p.beta]
  const impacts = news("impacts", subtract(abs(shock), multiply(gamma, shock)))
  return {
    ...definition,
    offset: p.omega,
    components: [
      settled("slow", [...lagged([p.phi], impacts), ...regressorTerms(p.psi, sqrt)], p.rho),
      settled("fast", [...lagged(p.alpha, impacts), ...regressorTerms(p.xi, sqrt)], beta)
    ],
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative(p.alpha, "news", "alpha"),
      ...notNegative([subtract(1, gamma), add(1, gamma)], "news", "1 - |gamma|"),
      ...notNegative([p.phi], "news", "phi"),
      ...notNegative(p.psi, "news", "psi"),
      ...notNegative(p.beta, "decay", "beta"),
      ...notNegative([subtract(p.rho, beta)], "decay", "rho - beta"),
      belowOne(p.rho, "rho must be less than 1", 1e-5)
    ],
    response: add(alpha, p.phi, ...p.psi),
    kinked: true
  }
}

export const auto: Equation<"auto"> = {
  name: "auto",
  label: () => "Auto",
  coefficients: ["gamma", "phi", "rho", "psi"],
  define,
  starts: () => [{ omega: 0.15, alpha: [0.1], gamma: [0.3], beta: [0.8], phi: 0.016, rho: 0.975 }],
  penalized: true
}
