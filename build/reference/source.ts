/** Reads the public exports and their doc comments from the source, with the TypeScript compiler. */
import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import { API, type Checker, SignatureKind, SymbolFlags, type Symbol as TypeScriptSymbol } from "typescript/sync"

export interface Documented {
  readonly name: string
  /** The first paragraph of its doc comment, on one line. It is empty if there is no comment. */
  readonly summary: string
}

export interface Export extends Documented {
  readonly kind: "namespace" | "error" | "service" | "schema" | "function" | "constant" | "type"
  /** The same for one declaration, whichever entries export it. */
  readonly id: number
  /** What a namespace exports. */
  readonly members: ReadonlyArray<Export>
  /** The fields of an error, or the keys of a schema or a type. */
  readonly fields: () => ReadonlyArray<Documented>
}

/** One subpath of the package, such as `effect-garch/forecast`. */
export interface Entry extends Documented {
  readonly exports: ReadonlyArray<Export>
}

/** The first paragraph of a comment's text, with or without the asterisks that begin its lines. */
export const summaryOf = (comment: string): string =>
  comment
    .replace(/^ *\* ?/gm, "")
    .trim()
    .split(/\n\s*\n|\n@/)[0]
    .replace(/\s+/g, " ")
    .replace(/\{@link (\S+)\}/g, "`$1`")

/** A module is described by the comment that opens its file. */
const moduleSummary = (module: TypeScriptSymbol): string => {
  const [, comment = ""] = /^\/\*\*(.*?)\*\//s.exec(readFileSync(module.declarations[0].path, "utf8")) ?? []
  return summaryOf(comment)
}

const kindOf = (checker: Checker, symbol: TypeScriptSymbol): Export["kind"] => {
  if (symbol.flags & SymbolFlags.ValueModule) return "namespace"
  if (!(symbol.flags & SymbolFlags.Value)) return "type"
  const type = checker.getTypeOfSymbol(symbol)
  const isSchema = checker.getPropertyOfType(type, "ast") ?? checker.getPropertyOfType(type, "~standard")
  if (symbol.flags & SymbolFlags.Class) return isSchema ? "error" : "service"
  if (isSchema) return "schema"
  return checker.getSignaturesOfType(type, SignatureKind.Call).length > 0 ? "function" : "constant"
}

const fieldsOf = (checker: Checker, symbol: TypeScriptSymbol): Array<Documented> => {
  const type =
    symbol.flags & SymbolFlags.Class
      ? checker.getTypeOfPropertyOfType(checker.getTypeOfSymbol(symbol), "fields")
      : checker.getDeclaredTypeOfSymbol(symbol)
  const fields = type ? checker.getPropertiesOfType(type) : []
  return fields.map((field) => ({ name: field.name, summary: summaryOf(field.getDocumentationComment(checker)) }))
}

const exportsOf = (checker: Checker, module: TypeScriptSymbol): Array<Export> =>
  checker
    .getExportsOfModule(module)
    .map((exported): Export => {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
      const kind = kindOf(checker, symbol)
      return {
        name: exported.name,
        kind,
        id: symbol.id,
        summary: kind === "namespace" ? moduleSummary(symbol) : summaryOf(symbol.getDocumentationComment(checker)),
        members: kind === "namespace" ? exportsOf(checker, symbol) : [],
        fields: () => fieldsOf(checker, symbol)
      }
    })
    .sort((a, b) => a.name.localeCompare(b.name, "en"))

const entriesOf = (checker: Checker): Array<Entry> => {
  const subpaths: Record<string, { types?: string }> = JSON.parse(readFileSync("package.json", "utf8")).exports
  return Object.entries(subpaths).flatMap(([subpath, { types }]) => {
    if (types === undefined) return []
    const file = resolve(types.replace(/dist\/([^/]+)\/(.*)\.d\.ts$/, "packages/$1/src/$2.ts"))
    const module = checker.getSymbolOfSourceFile(file)
    if (module === undefined) throw new Error(`The export ${subpath} has no source at ${file}.`)
    return {
      name: `effect-garch${subpath.slice(1)}`,
      summary: moduleSummary(module),
      exports: exportsOf(checker, module)
    }
  })
}

/** Calls `use` with the package's entries. The compiler runs as another process until `use` has finished. */
export const withEntries = async <A>(use: (entries: ReadonlyArray<Entry>) => Promise<A>): Promise<A> => {
  const api = new API()
  try {
    const config = resolve("tsconfig.json")
    const project = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config)
    if (project === undefined) throw new Error(`TypeScript could not open ${config}.`)
    return await use(entriesOf(project.checker))
  } finally {
    api.close()
  }
}

/** The first export with this name. */
export const exportNamed = (entries: ReadonlyArray<Entry>, name: string): Export => {
  const found = entries.flatMap(({ exports }) => exports).find((each) => each.name === name)
  if (found === undefined) throw new Error(`No entry exports ${name}.`)
  return found
}
