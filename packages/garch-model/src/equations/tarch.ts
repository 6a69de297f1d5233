/** TARCH (Zakoïan, 1994): σₜ = ω + α·(|eₜ₋₁| − γ·eₜ₋₁) + β·σₜ₋₁, which is APARCH with δ = 1. */
import type { Equation } from "../Equation.js"
import { aparch } from "./aparch.js"

export const tarch: Equation<"tarch"> = {
  ...aparch,
  name: "tarch",
  power: { usual: 1, accepts: (power) => power === 1, rule: "must be 1" },
  notCompared: true
}
