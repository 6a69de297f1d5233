/** The page: one HTML file that holds its style, its script and its worker. */
import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import { build, type Metafile } from "esbuild"
import type { Declaration } from "../packages/support/src/declarations.js"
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

const escaped = (text: string): string => text.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`)

type Options = typeof import("../packages/page/src/options.js")

/** The element that sets an option. An empty one leaves the option out, and shows the default, or else `unset`. */
const control = (declaration: Declaration, unset: string, options: Options): string => {
  const { key, form, valueLabels, placeholder } = declaration
  const usual = key === "model" ? options.FIRST_MODEL : declaration.default
  const refusing = options.modelsRefusing(key).join(" ")
  const name = `name="${key}"${refusing && ` data-refused-by="${refusing}"`}`
  if (key === "column") return `<select ${name}></select>`
  if (form.isSwitch) return `<input ${name} type="checkbox">`
  if (placeholder === "YYYY-MM-DD") return `<input ${name} type="date">`
  if (form.choices.length === 0 || form.number || form.text || form.items) {
    const keyboard = form.number === "a whole number" ? ' inputmode="numeric"' : ""
    const number = options.takesNumber(declaration) ? ` data-number${keyboard}` : ""
    return `<input ${name}${number} placeholder="${escaped(usual ?? unset)}">`
  }
  const blank = form.choices.includes(usual ?? "") ? "" : `<option value="">${usual ? "The default" : unset}</option>`
  const values = form.choices
    .filter((value) => usual !== undefined || valueLabels?.[value] !== unset)
    .map(
      (value) =>
        `<option value="${value}"${value === usual ? " selected" : ""}>${escaped(valueLabels?.[value] ?? value)}</option>`
    )
  return `<select ${name}>${blank}${values.join("")}</select>`
}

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
  // The options' schemas import the kernel, which exists only once the build has compiled it.
  const options = await import("../packages/page/src/options.js")
  const section = (name: string): string =>
    [...options.controls.values()]
      .filter(({ key }) => options.sectionOf(key) === name)
      .map(
        (each) =>
          `<label>${escaped(`${each.label}`)} ${control(each, name === "reading" ? "Inferred" : "None", options)}<output></output><small>${escaped(each.help)}</small></label>`
      )
      .join("\n")
  const parts: Readonly<Record<string, string>> = {
    policy: policyFor(script),
    style: `<style>${output("page.css")}</style>`,
    main: section("main"),
    more: section("more"),
    reading: section("reading"),
    version: `${manifest.name} ${manifest.version}`,
    notices: escaped(licences),
    scripts: `<script id="worker" type="application/json">${worker}</script>\n<script>${script}</script>`
  }
  const template = readFileSync(`${source}/page.html`, "utf8")
  return { html: template.replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]), metafile }
}
