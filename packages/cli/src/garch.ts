#!/usr/bin/env node
/**
 * The binary: a loader for the bundle's chunks. Compiling them takes a third of a short run, so the build stores V8's
 * bytecode beside each. Node 20 accepts bytecode only for scripts, which is why the chunks are CommonJS.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { Script } from "node:vm"

const requireFromNode = createRequire(import.meta.url)
const scripts = new Map<URL, Script>()
const modules = new Map<string, { exports: unknown }>()

/** Bytecode suits only the build of Node that made it. Any other finds no such file, and compiles the source. */
const bytecodeOf = (chunk: URL): URL => new URL(`${chunk}.${process.version}-${process.platform}-${process.arch}.cache`)

const compile = (chunk: URL): Script => {
  const bytecode = bytecodeOf(chunk)
  const script = new Script(`(function(module,require,moduleUrl){${readFileSync(chunk, "utf8")}\n})`, {
    filename: chunk.href,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined
  })
  scripts.set(bytecode, script)
  return script
}

const load = (specifier: string): unknown => {
  if (!specifier.startsWith("./")) return requireFromNode(specifier)
  const loaded = modules.get(specifier)
  if (loaded) return loaded.exports
  const module = { exports: {} }
  modules.set(specifier, module)
  const chunk = new URL(specifier, import.meta.url)
  compile(chunk).runInThisContext()(module, load, chunk.href)
  return module.exports
}

// The build sets this. V8 compiles a function when it is first called, so the bytecode is fullest at the end of a run.
if (process.env.GARCH_STORE_BYTECODE) {
  process.on("exit", () => {
    for (const [bytecode, script] of scripts) writeFileSync(bytecode, script.createCachedData())
  })
}

load("./start.cjs")
