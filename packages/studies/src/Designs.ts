/** Ready-made designs for `monteCarlo`, at full size. Spread one to change it: `{ ...Designs.coverage, n: 1000 }`. */
import type { Design } from "./Design.js"
import * as Printed from "./internal/printed.js"

const paperParameters = { sigma: 0.5, a: [0.35], b: [0.3] }
const dailyParameters = { omega: 0.05, alpha: [0.1], beta: [0.85] }
const gaussian = { method: "gaussian" } as const

/** Section 5.2: the two-step t₄ estimator under skewed t shocks. */
export const normality: Design = {
  parameters: paperParameters,
  innovations: ["skew-t:7,0.5"],
  n: 7000,
  replications: 20_000,
  estimators: { "two-step": { likelihood: "t:4" } }
}

/** Table 5: the two-step t₄ estimator against the Gaussian one and the MLE, under t shocks. */
export const table5: Design = {
  parameters: paperParameters,
  innovations: Object.keys(Printed.ratios[5]),
  n: 3000,
  replications: 1000,
  estimators: { gaussian, "two-step": { likelihood: "t:4" }, mle: "true-density" },
  comparisons: [
    ["gaussian", "two-step"],
    ["two-step", "mle"]
  ]
}

/** Table 6: the same under generalised Gaussian shocks. */
export const table6: Design = { ...table5, innovations: Object.keys(Printed.ratios[6]) }

/** Table 7: a likelihood chosen from t₂.₅ to t₂₀ and gg₀.₄ to gg₄, under shocks with no fourth moment. */
export const table7: Design = {
  parameters: paperParameters,
  innovations: Object.keys(Printed.ratios[7]),
  n: 3000,
  replications: 2000,
  estimators: {
    gaussian,
    auto: {
      pool: [
        ...[2.5, 3, 4, 5, 6, 7, 9, 12, 15, 20].map((shape) => `t:${shape}`),
        ...[0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 3, 4].map((shape) => `gg:${shape}`)
      ]
    }
  }
}

/** How often the default fit's 95% intervals hold the truth, and its errors beside the Gaussian fit's. */
export const coverage: Design = {
  parameters: { mu: 0.05, ...dailyParameters },
  innovations: ["gaussian", "t:5", "skew-t:7,0.5", "skew-t:5,-0.3"],
  n: 4000,
  replications: 5000,
  estimators: { gaussian, default: {} },
  coverage: true
}

const skewedLaws = ["skew-t:7,0.5", "skew-t:4.5,-0.25", "gumbel", "gamma:12"]

/**
 * The pool `skewed`, chosen from and mixed, against the MLE under the true distribution and against the default pool.
 */
export const skew: Design = {
  parameters: dailyParameters,
  innovations: [...skewedLaws, "gaussian", "t:5", "gg:1"],
  n: 4000,
  replications: 1000,
  estimators: {
    mle: "true-density",
    standard: {},
    skewed: { pool: "skewed" },
    mixture: { likelihood: "mixture", pool: "skewed" }
  },
  comparisons: [
    ["standard", "mle"],
    ["skewed", "mle"],
    ["mixture", "mle"],
    ["skewed", "standard"],
    ["mixture", "skewed"]
  ]
}

/**
 * How often the 95% intervals of the pool `skewed` cover the truth when the mean is estimated, whose noise then reaches
 * the rest.
 */
export const skewCoverage: Design = {
  ...coverage,
  innovations: [...skewedLaws, "t:5"],
  replications: 1000,
  estimators: { sandwich: { pool: "skewed" }, theory: { pool: "skewed", covariance: "theory" } }
}

/**
 * The likelihoods `auto` and `mixture` and the method `aggregated` against the MLE under the true distribution, and the
 * bias of the ordinary t fit.
 */
export const mleGap: Design = {
  parameters: dailyParameters,
  innovations: [
    ...[3, 4, 5, 7, 11, 20].map((shape) => `t:${shape}`),
    ...[0.6, 1, 1.5, 2, 3, 4].map((shape) => `gg:${shape}`),
    "skew-t:7,0.5",
    "skew-t:4,-0.5"
  ],
  n: 4000,
  replications: 1000,
  estimators: {
    mle: "true-density",
    gaussian,
    auto: {},
    aggregated: { method: "aggregated" },
    mixture: { likelihood: "mixture" },
    "unscaled-t": { method: "unscaled", likelihood: "t" }
  },
  comparisons: ["gaussian", "auto", "aggregated", "mixture", "unscaled-t"].map((name) => [name, "mle"])
}
