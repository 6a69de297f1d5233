/**
 * Persistence and forecasts of any equation for h = σ^δ. Each kind of news is then linear in h, with a random factor,
 * so the state is linear in its own past, with random coefficients.
 */
import { Cursor } from "./Cursor.js"
import { zero } from "./Expression.js"
import { type Dynamics, expectOf, type Law } from "./Law.js"
import { type NewsLaw, singleLagMoments } from "./moments/singleLagMoments.js"
import type { Parameters } from "./Parameters.js"
import { perModel } from "./perModel.js"
import { lastNews, restingNews } from "./RegressorLaw.js"
import { regressorNewsName } from "./regressors.js"
import { Tape } from "./Tape.js"
import { ofParameters, type PlacedTerm, type VarianceModel } from "./VarianceModel.js"

/** The law of each kind of news. That of a shock is h times its value at a level of 1. */
const newsLaws = (cursor: Cursor, { shocks, regressors }: Law): Array<Omit<NewsLaw, "weights">> => {
  const columns = cursor.model.news.map(() => new Float64Array(shocks.length))
  for (let t = 0; t < shocks.length; t++) {
    const news = cursor.newsAt(1, shocks[t])
    for (let k = 0; k < news.length; k++) columns[k][t] = news[k]
  }
  return cursor.model.news.map(({ name }, k) => {
    const regressor = regressors.findIndex((_, index) => name === regressorNewsName(index))
    return regressor < 0
      ? { intercept: 0, onLast: 0, onLevel: 1, factors: columns[k], regressor }
      : { ...regressors[regressor], factors: regressors[regressor].surprises, regressor }
  })
}

type Weighted = PlacedTerm & { readonly weight: number }

/** The rate r at which E h approaches its limit: the root of Σ (news terms at r)/(1 − own terms at r) = 1. */
const decayRateOf = (components: ReadonlyArray<ReadonlyArray<Weighted>>, meanNews: ReadonlyArray<number>): number => {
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
  const cursor = new Cursor(parameters)
  const { definition, terms, weights, join } = cursor.model
  const theta = join(parameters)
  const power = powerTape(cursor.model).evaluate(theta)[0]
  const weighted = weights.at(theta).map((weight, index): Weighted => ({ weight, ...terms[index] }))
  const components = definition.components.map((_, index) => weighted.filter(({ component }) => component === index))
  const kinds = newsLaws(cursor, law)
  // Only the part of the news that moves with the level counts towards persistence.
  const meanNews = kinds.map(({ factors, onLevel }) => onLevel * expectOf(law, factors))
  const sumOf = (terms: ReadonlyArray<Weighted>, own: number, fromNews: (kind: number) => number): number =>
    terms.reduce((sum, { weight, news }) => sum + weight * (news < 0 ? own : fromNews(news)), 0)
  const decays = components.map((terms) => sumOf(terms, 1, () => 0))
  const gains = components.map((terms) => sumOf(terms, 0, (kind) => meanNews[kind]))
  const isSimple = components.length === 1 && components[0].every(({ lag }) => lag === 1)
  const persistence = components.length === 1 ? decays[0] + gains[0] : decayRateOf(components, meanNews)
  const decayRate =
    persistence >= belowOne ? 1 : isSimple || components.length > 1 ? persistence : decayRateOf(components, meanNews)

  // With an empty memory, the components are their constants.
  const constants = components.map((_, i) => cursor.components[i])
  const offset = constants.reduce((rest, constant) => rest - constant, cursor.level)
  if (power === 2) {
    const reach = (values: ReadonlyArray<number>) => values.reduce((sum, value, i) => sum + value / (1 - decays[i]), 0)
    const atRest = components.map((terms, i) => constants[i] + sumOf(terms, 0, (kind) => restingNews(kinds[kind])))
    return {
      persistence,
      decayRate,
      longRunVariance: () => (decayRate < 1 ? (offset + reach(atRest)) / (1 - reach(gains)) : null),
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
      weights: components.map((terms) => sumOf(terms, 0, (kind) => Number(kind === k)))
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
