/** The one interface through which estimation and inference see a variance equation. */
import type { Model } from "../Model.js"
import type { Parameters } from "../Parameters.js"

/** The inequality normal·θ ≥ bound. */
export interface Constraint {
  readonly kind: "omega" | "shock" | "beta" | "betaSum" | "persistence" | "shape"
  readonly normal: ReadonlyArray<number>
  readonly bound: number
}

/** A squared shock that enters the variance `lag` steps later: every shock, or only the negative ones. */
export interface ShockTerm {
  readonly lag: number
  readonly negativeOnly: boolean
}

/** vₜ = ω + Σ θᵢ·(shock term i) + Σ βⱼ·vₜ₋ⱼ, with θ = [ω, one coefficient a shock term, β…]. */
export interface VarianceModel {
  readonly p: number
  readonly q: number
  readonly shockTerms: ReadonlyArray<ShockTerm>
  /** The name of each entry of θ, and of the same entry in the scale form. */
  readonly names: ReadonlyArray<string>
  readonly scaleFormNames: ReadonlyArray<string>
  /** The constraints that keep the variance positive, apart from the floor under ω. */
  readonly constraints: ReadonlyArray<Constraint>
  /** Names the entries of θ, or of any list in its order. */
  readonly split: <A>(entries: ArrayLike<A>) => Split<A>
  /** The θ whose shock coefficients sum to about `alpha` and whose β sum to `beta`. */
  readonly start: (omega: number, alpha: number, beta: number) => Array<number>
}

export interface Split<A> {
  readonly omega: A
  readonly alpha: ReadonlyArray<A>
  readonly gamma?: ReadonlyArray<A>
  readonly beta: ReadonlyArray<A>
}

const lags = (order: number): Array<number> => Array.from({ length: order }, (_, index) => index + 1)

/** Halving weights that sum to 1: a start leans on the first lag. */
const spread = (total: number, order: number): Array<number> =>
  lags(order).map((lag) => (total * 0.5 ** lag) / (1 - 0.5 ** order))

const build = (p: number, q: number, asymmetric: boolean): VarianceModel => {
  const gammaOrder = asymmetric ? p : 0
  const firstBeta = 1 + p + gammaOrder
  const nameAll = (scale: string, ...groups: [string, string, string]): Array<string> => [
    scale,
    ...[p, gammaOrder, q].flatMap((order, group) => lags(order).map((lag) => `${groups[group]}${lag}`))
  ]
  const names = nameAll("omega", "alpha", "gamma", "beta")
  const sumOf = (indices: Array<number>, sign = 1): Array<number> =>
    names.map((_, index) => (indices.includes(index) ? sign : 0))
  const betas = lags(q).map((lag) => firstBeta + lag - 1)
  return {
    p,
    q,
    shockTerms: [
      ...lags(p).map((lag) => ({ lag, negativeOnly: false })),
      ...lags(gammaOrder).map((lag) => ({ lag, negativeOnly: true }))
    ],
    names,
    scaleFormNames: nameAll("sigma", "a", "g", "b"),
    constraints: [
      ...lags(p).map((lag): Constraint => ({ kind: "shock", normal: sumOf([lag]), bound: 0 })),
      ...lags(gammaOrder).map((lag): Constraint => ({ kind: "shock", normal: sumOf([lag, p + lag]), bound: 0 })),
      ...betas.map((index): Constraint => ({ kind: "beta", normal: sumOf([index]), bound: 0 })),
      ...(q > 0 ? [{ kind: "betaSum", normal: sumOf(betas, -1), bound: 1e-8 - 1 } as const] : [])
    ],
    split: <A>(entries: ArrayLike<A>): Split<A> => {
      const all = Array.from(entries)
      return {
        omega: all[0],
        alpha: all.slice(1, 1 + p),
        ...(asymmetric && { gamma: all.slice(1 + p, firstBeta) }),
        beta: all.slice(firstBeta, firstBeta + q)
      }
    },
    start: (omega, alpha, beta) => [
      omega,
      ...spread(asymmetric ? alpha / 2 : alpha, p),
      ...spread(alpha, gammaOrder),
      ...spread(beta, q)
    ]
  }
}

const built = new Map<string, VarianceModel>()

/** The variance equation of a valid model. */
export const of = ({ variance, p, q }: Pick<Model, "variance" | "p" | "q">): VarianceModel => {
  const key = `${variance} ${p} ${q}`
  const model = built.get(key) ?? build(p, q, variance === "gjr")
  built.set(key, model)
  return model
}

/** The variance equation that valid parameters belong to. */
export const ofParameters = ({ alpha, gamma, beta }: Parameters): VarianceModel =>
  of({ variance: gamma ? "gjr" : "garch", p: alpha.length, q: beta.length })

/** The weights w for which persistence is w·θ, given the negative shocks' share of the variance. */
export const persistenceWeights = (model: VarianceModel, negativeShare: number): Array<number> => [
  0,
  ...model.shockTerms.map((term) => (term.negativeOnly ? negativeShare : 1)),
  ...lags(model.q).map(() => 1)
]

/** θ with every variance multiplied by `factor`: ω and the shock coefficients move, and β stays. */
export const rescale = (model: VarianceModel, theta: ArrayLike<number>, factor: number): Array<number> =>
  model.names.map((_, index) => theta[index] * (index <= model.shockTerms.length ? factor : 1))
