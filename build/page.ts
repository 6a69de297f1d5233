/** The page: one HTML file that holds its style, its script and its worker. */
import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import { build, type Metafile } from "esbuild"
import { names } from "../packages/garch-model/src/equations/registry.js"
import { noticesFor } from "./notices.js"
import { bundling, manifest } from "./settings.js"

const source = "packages/page/src"

/**
 * Only the page's own script runs, and nothing is fetched or sent. The worker and the report's frame inherit this. The
 * report's charts carry inline styles.
 */
const policyFor = (script: string): string =>
  [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "form-action 'none'",
    "base-uri 'none'"
  ].join("; ")

export const bundlePage = async (
  define: Readonly<Record<string, string>>
): Promise<{ html: string; metafile: Metafile }> => {
  // A page that is opened as a file cannot start a worker that is a module.
  const { outputFiles, metafile } = await build({
    ...bundling,
    define,
    entryPoints: ["main.ts", "worker.ts", "page.css"].map((file) => `${source}/${file}`),
    format: "iife",
    platform: "browser",
    outdir: "page",
    write: false
  })
  const output = (name: string): string => outputFiles.find((file) => file.path.endsWith(name))?.text ?? ""
  const script = output("main.js")
  // With no "<" in it, nothing in the worker's text can end its element.
  const worker = JSON.stringify(output("worker.js")).replaceAll("<", "\\u003c")
  const licences = `${readFileSync("LICENSE", "utf8")}\n${noticesFor([metafile])}`
  const parts: Readonly<Record<string, string>> = {
    policy: policyFor(script),
    style: `<style>${output("page.css")}</style>`,
    models: names.map((name) => `<option>${name}</option>`).join(""),
    version: `${manifest.name} ${manifest.version}`,
    notices: licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    scripts: `<script id="worker" type="application/json">${worker}</script>\n<script>${script}</script>`
  }
  const template = readFileSync(`${source}/page.html`, "utf8")
  return { html: template.replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]), metafile }
}
