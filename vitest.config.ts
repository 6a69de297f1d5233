import { defineConfig } from "vitest/config"

const shared = { setupFiles: ["test/setup.ts"], testTimeout: 120_000, hookTimeout: 300_000 }

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: "default",
          include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
          exclude: ["test/system/**", "**/node_modules/**"]
        }
      },
      { test: { ...shared, name: "system", include: ["test/system/**/*.test.ts"] } }
    ]
  }
})
