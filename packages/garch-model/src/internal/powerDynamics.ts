/**
 * Persistence and forecasts of any equation for h = σ^δ. Each kind of news is then h times a function g of the shock, so
 * the state is linear in its own past, with random coefficients.
 */
import { Cursor } from "../Cursor.js"
import { zero } from "../Expression.js"
import { type Dynamics, expectOf, type Law } from "../Law.js"
import type { Parameters } from "../Parameters.js"
import { perModel } from "../perModel.js"
import { Tape } from "../Tape.js"
import type { PlacedTerm, VarianceModel } from "../VarianceModel.js"
import { fractionalMoments } from "./fractionalMoments.js"
import { secondMoments } from "./secondMoments.js"

/** g for each kind of news, at each of a law's shocks. */
export const unitNews = (cursor: Cursor, { shocks, ratios }: Law): Array<Float64Array> => {
  const columns = cursor.model.news.map(() => new Float64Array(shocks.length))
  const regressors = ratios.map(() => 0)
  for (let t = 0; t < shocks.length; t++) {
    for (let j = 0; j < ratios.length; j++) regressors[j] = ratios[j][t]
    const news = cursor.newsAt(1, shocks[t], regressors)
    for (let k = 0; k < news.length; k++) columns[k][t] = news[k]
  }
  return columns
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

export const powerDynamics = (parameters: Parameters, law: Law): Dynamics => {
  const cursor = new Cursor(parameters)
  const { definition, terms, weights, join } = cursor.model
  const theta = join(parameters)
  const power = powerTape(cursor.model).evaluate(theta)[0]
  const weighted = weights.at(theta).map((weight, index): Weighted => ({ weight, ...terms[index] }))
  const components = definition.components.map((_, index) => weighted.filter(({ component }) => component === index))
  const columns = unitNews(cursor, law)
  const meanNews = columns.map((column) => expectOf(law, column))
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
    return {
      persistence,
      decayRate,
      longRunVariance: () => (decayRate < 1 ? (offset + reach(constants)) / (1 - reach(gains)) : null),
      expectedVariances: (origin, horizon) =>
        Float64Array.from({ length: horizon }, () => {
          const { level } = origin
          origin.advance(meanNews.map((value) => value * level))
          return level
        })
    }
  }

  // Other powers have single lags: each component moves to constant + decay·itself + loading·h.
  const findMoments = () => {
    const loadings = components.map((terms) => {
      const loading = new Float64Array(law.shocks.length)
      for (const { weight, news } of terms) {
        if (news >= 0) for (let t = 0; t < loading.length; t++) loading[t] += weight * columns[news][t]
      }
      return loading
    })
    return power === 1
      ? secondMoments({ offset, constants, decays, loadings }, law)
      : fractionalMoments({ constant: constants[0], decay: decays[0], loading: loadings[0], power }, law)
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
