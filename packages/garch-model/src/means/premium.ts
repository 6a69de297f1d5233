/** GARCH in the mean (Engle, Lilien and Robins, 1987): λ·g(σ²ₜ), where g is the square root, the identity or the logarithm. */
import { unit } from "../Equation.js"
import { divide, type Expression, log, multiply, sqrt, subtract, variable, zero } from "../Expression.js"
import { type InMean, type MeanDefinition, type MeanTerm, variance } from "../MeanTerm.js"
import { Tape } from "../Tape.js"

const lambda = variable("premium")

const kinds: Record<InMean, { readonly g: Expression } & Pick<MeanDefinition, "inUnits">> = {
  volatility: { g: sqrt(variance) },
  variance: { g: variance, inUnits: () => ({ premium: divide(lambda, unit) }) },
  log: {
    g: log(variance),
    // A change of units adds a constant to the logarithm, which μ takes up.
    inUnits: ({ mu = zero }) => ({
      premium: multiply(lambda, unit),
      mu: subtract(mu, multiply(2, lambda, unit, log(unit)))
    })
  }
}

export const premium: MeanTerm<InMean> = {
  formOfModel: ({ inMean }) => inMean,
  formOfParameters: ({ inMean }) => inMean,
  define: (kind) => {
    const { g, ...units } = kinds[kind]
    return { coefficients: { premium: lambda }, value: multiply(lambda, g), ...units }
  },
  contents: ({ inMean }) => (inMean ? [inMean === "log" ? "log variance" : inMean] : [])
}

/** λ·g as a function of the variance. */
export const premiumOf = (kind: InMean, weight: number): ((variance: number) => number) => {
  const tape = new Tape([kinds[kind].g], [variance])
  const registers = tape.registers()
  return (value) => {
    registers[0] = value
    tape.run(registers)
    return weight * registers[tape.outputs[0]]
  }
}
