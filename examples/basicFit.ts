/** The default fit. Run with `npx tsx examples/basicFit.ts`. */
import * as Effect from "effect/Effect"
import { fit } from "effect-garch"
import { sampleReturns } from "./prices.js"

const { likelihood, parameters, eta, stationarity, warnings } = await Effect.runPromise(
  Effect.flatMap(sampleReturns, (returns) => fit(returns))
)

console.log(likelihood)
console.table({ omega: parameters.omega, alpha: parameters.alpha[0], beta: parameters.beta[0], eta }, [
  "estimate",
  "standardError"
])
console.log(`Half-life: ${stationarity.halfLife?.toFixed(0)} days`)
for (const warning of warnings) console.warn(warning.message)
