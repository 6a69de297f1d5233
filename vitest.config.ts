import { defineConfig } from "vitest/config"

const shared = {
  setupFiles: ["test/setup.ts"],
  testTimeout: 120_000,
  hookTimeout: 300_000,
  // Node loads the source itself. Vitest would turn each imported name into a getter, which slows inner loops severalfold.
  server: { deps: { external: [/\/packages\/[^/]+\/src\/.*\.ts$/] } }
}

/** These are slow, mostly because they start processes, or need more than a clone has. */
const system = [
  "test/{cli,conformance,system}/**/*.test.ts",
  "test/{bundleSize,docs,failOnSkip,guides,levels,regressors}.test.ts",
  "packages/executor/test/{Checkpoint,Executor}.test.ts",
  "packages/pipeline/test/hardSeries.test.ts",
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
