import * as FastCheck from "effect/FastCheck"

// Every property test is seeded. PROPERTY_SEED explores other cases.
FastCheck.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1001_3895), numRuns: 50 })
