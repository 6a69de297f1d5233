#!/usr/bin/env node
/** The binary. Compiling takes a good part of a short run, so it uses the compile cache of Node 22.8 and later. */
import Module from "node:module"

const { enableCompileCache }: typeof Module & { enableCompileCache?: () => unknown } = Module
enableCompileCache?.()

// A static import would be compiled before the cache is on.
await import("./frame/start.js")
