import { readdirSync, readFileSync } from "node:fs"
import { isBuiltin } from "node:module"
import { dirname, join, sep } from "node:path"
import { build } from "esbuild"
import { describe, expect, it } from "vitest"

/** Each may import only from those before it. */
const layers = [
  "support",
  "time",
  "distributions",
  "garch-model",
  "estimators",
  "inference",
  "pipeline",
  "executor",
  "forecast",
  "portfolio",
  "market-data",
  "live",
  "studies",
  "batch",
  "report",
  "promise",
  "effect4",
  "page",
  "cli"
]

const portable = layers.slice(layers.indexOf("distributions"), layers.indexOf("live") + 1)

const manifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))
const withoutComments = (file) => readFileSync(file, "utf8").replace(/^\s*(\/\*[\s\S]*?\*\/|\/\/.*)/gm, "")

/** Every import in a package's source, those of types and dynamic ones included. */
const importsOf = (name) =>
  readdirSync(join("packages", name, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join("packages", name, "src", path))
    .flatMap((file) =>
      Array.from(
        withoutComments(file).matchAll(/(?:^(?:import|export|\}) [^"`\n]*?from |^import |\bimport\()"([^"]+)"/gm),
        ([, specifier]) => ({ file, specifier, from: /^(@[^/]+\/)?[^/]+/.exec(specifier)[0] })
      )
    )

/** What is left once every edge that leads from a start or to a dead end has been taken away. */
const onCircles = (edges) => {
  const [sources, targets] = [0, 1].map((end) => new Set(edges.map((edge) => edge[end])))
  const rest = edges.filter(([from, to]) => targets.has(from) && sources.has(to))
  return rest.length === edges.length ? rest : onCircles(rest)
}

it("has a place in the order for every package", () => {
  expect(readdirSync("packages").sort()).toEqual(layers.toSorted())
})

describe.each(layers)("%s", (name) => {
  const imports = importsOf(name)
  const workspaces = Object.keys(manifest(join("packages", name)).dependencies ?? {})

  it("declares only packages that come before it", () => {
    const earlier = layers.slice(0, layers.indexOf(name)).map((layer) => `@effect-garch/${layer}`)
    expect(workspaces.filter((workspace) => !earlier.includes(workspace))).toEqual([])
  })

  it("imports only its own files, the workspaces that it declares and what is installed or bundled with the package", () => {
    const { dependencies, devDependencies } = manifest(".")
    const declared = [...workspaces, ...Object.keys({ ...dependencies, ...devDependencies })]
    const isAllowed = ({ file, specifier, from }) =>
      specifier.startsWith(".")
        ? join(dirname(file), specifier).startsWith(join("packages", name) + sep)
        : specifier.startsWith("node:") || declared.includes(from)
    expect(imports).not.toEqual([])
    expect(imports.filter((entry) => !isAllowed(entry))).toEqual([])
  })

  it("imports nothing from another workspace's internal folder", () => {
    expect(imports.filter(({ specifier }) => /^@effect-garch\/.*\/internal\//.test(specifier))).toEqual([])
  })

  const edges = imports
    .filter(({ specifier }) => specifier.startsWith("."))
    .map(({ file, specifier }) => [file, join(dirname(file), specifier).replace(/\.js$/, ".ts")])

  it("has no files that import each other in a circle", () => {
    expect(onCircles(edges)).toEqual([])
  })

  // A file at the top of `src` stands alone, since some are below the folders and some above them.
  const placeOf = (file) => (dirname(file) === join("packages", name, "src") ? file : dirname(file))

  it("has no folders that import each other in a circle", () => {
    const between = edges.map((edge) => edge.map(placeOf)).filter(([from, to]) => from !== to)
    expect([...new Set(onCircles(between).map((edge) => edge.join(" -> ")))]).toEqual([])
  })

  it("imports Effect by subpath, which keeps start-up short", () => {
    expect(imports.filter(({ specifier }) => /^(effect|@effect\/platform(-node)?)$/.test(specifier))).toEqual([])
  })
})

it.each(portable)("reaches nothing of Node from effect-garch/%s", async (name) => {
  const { metafile } = await build({
    entryPoints: [`packages/${name}/src/index.ts`],
    bundle: true,
    format: "esm",
    platform: "browser",
    external: ["effect", "node:*"],
    metafile: true,
    write: false
  })
  const reached = Object.entries(metafile.inputs)
  expect(reached.flatMap(([file, { imports }]) => (imports.some(({ path }) => isBuiltin(path)) ? file : []))).toEqual(
    []
  )
  const own = reached.map(([file]) => file).filter((file) => /^packages\/.*\.ts$/.test(file))
  const nodeGlobal =
    /(?<![.\w])(process\.(env|argv|std|exit|hrtime|nextTick|versions)|Buffer\.|require\(|setImmediate\()/
  expect(own.filter((file) => nodeGlobal.test(withoutComments(file)))).toEqual([])
})
