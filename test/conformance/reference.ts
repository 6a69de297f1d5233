import { readFileSync } from "node:fs"
import { join } from "node:path"

/** The folder of real market files and expected values. Without it the conformance suite is skipped. */
export const referenceDir = process.env.GARCH_REFERENCE_DIR

export const dataPath = (file) => join(referenceDir, "data", file)

/** The rows of `reference/NAME.json`, or none when the folder is not given. */
export const referenceRows = (name) =>
  referenceDir ? JSON.parse(readFileSync(join(referenceDir, "reference", `${name}.json`), "utf8")) : []
