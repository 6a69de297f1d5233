/** The limit of the variance for β over the MLE's, by quadrature, for the best candidates and for those that samples choose. */
import * as Effect from "effect/Effect"
import { InnovationLaw, type QuasiLikelihood, RandomStream } from "effect-garch/distributions"
import { chooseLikelihood, mixLikelihoods, Pool } from "effect-garch/estimators"
import { populationEfficiency } from "effect-garch/inference"
import { Designs } from "effect-garch/studies"

const { n, innovations } = Designs.skew
const samples = 20

const meanWithError = (values: ReadonlyArray<number>): string => {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length
  if (!Number.isFinite(mean)) return "∞"
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)
  return `${mean.toFixed(3)} ± ${(1.96 * Math.sqrt(variance / values.length)).toFixed(3)}`
}

console.log("| Shocks | Best of `standard` | Best of `skewed` | Chosen | Mixed |\n| --- | ---: | ---: | ---: | ---: |")
for (const name of innovations) {
  const law = Effect.runSync(InnovationLaw.parse(String(name)))
  const ratioOf = (likelihood: QuasiLikelihood.QuasiLikelihood): number => {
    const { A, mleA } = Effect.runSync(populationEfficiency(likelihood, law))
    return A === null || mleA === null ? Number.POSITIVE_INFINITY : A / mleA
  }
  const ratios = Pool.skewed.map(ratioOf)
  const best = [Pool.standard, Pool.skewed].map((pool) => Math.min(...ratios.slice(0, pool.length)).toFixed(3))
  const draws = Array.from({ length: samples }, (_, seed) => law.sample(RandomStream.make(seed), n))
  const chosen = draws.map((shocks) => Effect.runSync(chooseLikelihood(shocks, Pool.skewed)).likelihood)
  const mixed = draws.map((shocks) => Effect.runSync(mixLikelihoods(shocks, Pool.skewed)).likelihood)
  const cells = [chosen.map((each) => ratios[Pool.skewed.indexOf(each)]), mixed.map(ratioOf)].map(meanWithError)
  console.log(`| ${[name, ...best, ...cells].join(" | ")} |`)
}
