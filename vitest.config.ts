import { defineConfig } from "vitest/config"

const shared = {
  setupFiles: ["test/setup.ts"],
  testTimeout: 120_000,
  hookTimeout: 300_000,
  // Node loads the source and the build itself. Vitest would turn each imported name into a getter, which slows inner loops severalfold.
  server: { deps: { external: [/\/packages\/[^/]+\/src\/.*\.ts$/, /\/dist\//] } }
}

/** These are slow, because they start processes or simulate at length, or they need more than a clone has. */
const system = [
  "test/{cli,conformance,system}/**/*.test.ts",
  "test/{bundleSize,docs,failOnSkip,guides,namedTypes,reference}.test.ts",
  "test/{arma,dayOfWeek,events,levels,premium,regressors,restrictions}.test.ts",
  "packages/executor/test/{Checkpoint,Executor}.test.ts",
  "packages/forecast/test/oneDistribution.test.ts",
  "packages/inference/test/Covariance.test.ts",
  "packages/market-data/test/{advice,containers,workbooks}.test.ts",
  "packages/pipeline/test/hardSeries.test.ts",
  "packages/portfolio/test/portfolio.test.ts",
  "packages/report/test/{report,top}.test.ts",
  "packages/studies/test/paper.test.ts"
]

export default defineConfig({
  test: {
    isolate: false,
    maxWorkers: "100%",
    poolOptions: { forks: { execArgv: ["--import", "tsx"] } },
    projects: [
      {
        test: {
          ...shared,
          name: "default",
          include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
          exclude: [...system, "**/node_modules/**"]
        }
      },
      { test: { ...shared, name: "system", include: system } }
    ]
  }
})
