/** The licences of the packages whose code is bundled into `dist/`. */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import type { Metafile } from "esbuild"

const foldersIn = ({ outputs }: Metafile): ReadonlyArray<string> =>
  Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(
      ([path, { bytesInOutput }]) => (bytesInOutput > 0 && /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || []
    )

/** A package's licence and notice files, or else the licence section of its README. */
const termsIn = (folder: string): string => {
  const read = (pattern: RegExp) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(join(folder, file), "utf8").trim())
      .join("\n\n")
  return read(/^(licen[cs]e|notice|copying)/i) || (/^#+ *licen[cs]e[\s\S]*/im.exec(read(/^readme/i))?.[0] ?? "")
}

/** Packages with the same terms share one copy of them. */
export const noticesFor = (bundles: ReadonlyArray<Metafile>): string => {
  const packagesUnder = new Map<string, Array<string>>()
  for (const folder of [...new Set(bundles.flatMap(foldersIn))].sort()) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))
    const terms = termsIn(folder) || `By ${author?.name ?? author ?? "its authors"}, under the ${license} licence.`
    packagesUnder.set(terms, [...(packagesUnder.get(terms) ?? []), `${name} ${version} (${license})`])
  }
  const sections = [...packagesUnder].map(([terms, packages]) => `${packages.join("\n")}\n\n${terms}`)
  const heading = "effect-garch bundles code from these packages, under the terms that follow each group."
  return `${[heading, ...sections].join(`\n\n${"=".repeat(80)}\n\n`)}\n`
}
