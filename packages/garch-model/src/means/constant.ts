/** The constant μ. */
import { unit } from "../Equation.js"
import { multiply, variable } from "../Expression.js"
import type { MeanTerm } from "../MeanTerm.js"

const mu = variable("mu")

export const constant: MeanTerm<true> = {
  formOfModel: ({ mean }) => mean === "constant" || undefined,
  formOfParameters: ({ mu }) => mu !== undefined || undefined,
  define: () => ({
    coefficients: { mu },
    value: mu,
    inUnits: () => ({ mu: multiply(mu, unit) }),
    start: (sampleMean) => ({ mu: sampleMean })
  })
}
