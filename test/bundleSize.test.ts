import { build } from "esbuild"
import { expect, it } from "vitest"
import { root } from "./cli/harness.js"

it.each(["effect-garch", "effect-garch/promise"])(
  "a bundle of fit from %s holds nothing of other tasks",
  async (entry) => {
    const { metafile, warnings } = await build({
      stdin: { contents: `export { fit } from "${entry}"`, resolveDir: root },
      bundle: true,
      format: "esm",
      metafile: true,
      write: false
    })
    const [{ inputs }] = Object.values(metafile.outputs)
    const modules = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0)
    expect(modules.filter((path) => path.startsWith("dist/vendor/"))).toEqual(["dist/vendor/ml-matrix.js"])
    expect(modules.filter((path) => /^dist\/(forecast|market-data|report|executor)\//.test(path))).toEqual([])
    expect(warnings).toEqual([])
  }
)

it.each(["effect-garch/live", "effect-garch/promise"])(
  "a bundle of fromPrices from %s holds no file format",
  async (entry) => {
    const { metafile } = await build({
      stdin: { contents: `export { fromPrices } from "${entry}"`, resolveDir: root },
      bundle: true,
      format: "esm",
      metafile: true,
      write: false
    })
    const [{ inputs }] = Object.values(metafile.outputs)
    const modules = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0)
    expect(modules).toContain("dist/market-data/fromPrices.js")
    expect(modules.filter((path) => /formats\/|vendor\/|market-data\/read\.js|FileSystem/.test(path))).toEqual([])
  }
)
