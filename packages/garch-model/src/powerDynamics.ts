/**
 * Persistence and forecasts of any equation for h = σ^δ. Each kind of news is then linear in h, with a random factor,
 * so the state is linear in its own past, with random coefficients.
 */
import { tapesOf } from "./Cursor.js"
import { zero } from "./Expression.js"
import { type Dynamics, expectOf, type Law } from "./Law.js"
import { type NewsLaw, singleLagMoments } from "./moments/singleLagMoments.js"
import type { Parameters } from "./Parameters.js"
import { perModel } from "./perModel.js"
import { lastNews, restingNews } from "./RegressorLaw.js"
import { regressorNewsName } from "./regressors.js"
import { Tape } from "./Tape.js"
import { ofParameters, type VarianceModel, withoutColumns } from "./VarianceModel.js"

type Numbers = ReadonlyArray<number>

/** The law of each kind of news. That of a shock is h times its value at a level of 1. */
const newsLaws = (model: VarianceModel, theta: ReadonlyArray<number>, { shocks, regressors }: Law) => {
  const tape = tapesOf(model).news
  const registers = tape.registers(theta)
  const kinds: Array<Omit<NewsLaw, "weights">> = []
  for (let k = 0; k < model.news.length; k++) {
    const regressor = regressors.findIndex((_, index) => model.news[k].name === regressorNewsName(index))
    kinds.push(
      regressor < 0
        ? { intercept: 0, onLast: 0, onLevel: 1, factors: new Float64Array(shocks.length), regressor }
        : { ...regressors[regressor], factors: regressors[regressor].surprises, regressor }
    )
  }
  registers[theta.length] = 1
  for (let t = 0; t < shocks.length; t++) {
    registers[theta.length + 1] = shocks[t]
    tape.run(registers)
    for (let k = 0; k < kinds.length; k++) if (kinds[k].regressor < 0) kinds[k].factors[t] = registers[tape.outputs[k]]
  }
  return kinds
}

/** For each component, the sum of its weights: those on itself times `own`, and the others times their kind of news. */
const sumsOf = ({ definition, terms }: VarianceModel, weights: Numbers, own: number, news?: Numbers): Array<number> => {
  const sums: Array<number> = []
  for (let i = 0; i < definition.components.length; i++) sums.push(0)
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i]
    sums[term.component] += weights[i] * (term.news < 0 ? own : (news?.[term.news] ?? 0))
  }
  return sums
}

/** The rate r at which E h approaches its limit: the root of Σ (news terms at r)/(1 − own terms at r) = 1. */
const decayRateOf = ({ definition, terms }: VarianceModel, weights: Numbers, meanNews: Numbers): number => {
  const weighted = terms.map(({ component, news, lag }, i) => ({ component, news, lag, weight: weights[i] }))
  const components = definition.components.map((_, index) => weighted.filter(({ component }) => component === index))
  const isTooLow = (rate: number): boolean => {
    let feedback = 0
    for (const terms of components) {
      let [own, fromNews] = [0, 0]
      for (const { weight, news, lag } of terms) {
        if (news < 0) own += weight / rate ** lag
        else fromNews += (weight * meanNews[news]) / rate ** lag
      }
      // A component that no news reach stays at 0.
      if (fromNews === 0 && components.length > 1) continue
      if (own >= 1) return true
      feedback += fromNews / (1 - own)
    }
    return feedback > 1
  }
  let width = 1
  while (width < 1e9 && isTooLow(width)) width *= 2
  let low = 0
  for (width /= 2; width > 1e-17; width /= 2) if (isTooLow(low + width)) low += width
  return low
}

/** A cap of 1 may leave persistence a rounding error under it. */
const belowOne = 1 - 1e-10

const powerTape = perModel(({ definition, symbols }: VarianceModel) => new Tape([definition.power ?? zero], symbols))

/** δ, or null if the level is log σ². */
export const powerOf = (parameters: Parameters): number | null => {
  const model = ofParameters(parameters)
  return model.definition.power && powerTape(model).evaluate(model.join(parameters))[0]
}

export const powerDynamics = (parameters: Parameters, law: Law): Dynamics => {
  const model = withoutColumns(ofParameters(parameters))
  const theta = model.join(parameters)
  const power = powerTape(model).evaluate(theta)[0]
  const weights = model.weights.at(theta)
  const kinds = newsLaws(model, theta, law)
  // Only the part of the news that moves with the level counts towards persistence.
  const meanNews = kinds.map(({ factors, onLevel }) => onLevel * expectOf(law, factors))
  const decays = sumsOf(model, weights, 1)
  const gains = sumsOf(model, weights, 0, meanNews)
  const isSingle = decays.length === 1
  const persistence = isSingle ? decays[0] + gains[0] : decayRateOf(model, weights, meanNews)
  const hasOwnRate = isSingle && model.terms.some(({ lag }) => lag > 1)
  const decayRate = persistence >= belowOne ? 1 : hasOwnRate ? decayRateOf(model, weights, meanNews) : persistence

  const constants = tapesOf(model).constants.evaluate(theta)
  const offset = constants.pop() ?? 0
  if (power === 2) {
    return {
      persistence,
      decayRate,
      longRunVariance: () => {
        if (!(decayRate < 1)) return null
        const atRest = sumsOf(model, weights, 0, kinds.map(restingNews))
        let level = offset
        let feedback = 0
        for (let i = 0; i < decays.length; i++) {
          level += (constants[i] + atRest[i]) / (1 - decays[i])
          feedback += gains[i] / (1 - decays[i])
        }
        return level / (1 - feedback)
      },
      expectedVariances: (origin, horizon) => {
        const last = lastNews(law.regressors, origin)
        let news = kinds.map(({ regressor }) => (regressor < 0 ? 0 : last[regressor]))
        return Float64Array.from({ length: horizon }, () => {
          const { level } = origin
          news = kinds.map(({ intercept, onLast }, k) => intercept + onLast * news[k] + meanNews[k] * level)
          origin.advance(news)
          return level
        })
      }
    }
  }

  const findMoments = () => {
    const news = kinds.map((each, k) => ({
      ...each,
      weights: sumsOf(
        model,
        weights,
        0,
        kinds.map((_, kind) => Number(kind === k))
      )
    }))
    return singleLagMoments(
      { power, offset, constants, decays, news, isShifted: Boolean(parameters.shift?.length) },
      law
    )
  }
  let found: ReturnType<typeof findMoments> | undefined
  const moments = () => {
    found ??= findMoments()
    return found
  }
  return {
    persistence,
    decayRate,
    longRunVariance: () => (decayRate < 1 ? moments().longRunVariance() : null),
    expectedVariances: (origin, horizon) => moments().expectedVariances(origin, horizon)
  }
}
