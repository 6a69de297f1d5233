import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { time } from "./timing.js"

export const binary = "dist/bin/garch.js"

/** Extra certificates slow every start of Node alike, which would flatter a ratio to it. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined }

export const node = (args: ReadonlyArray<string>): string =>
  execFileSync(process.execPath, args, { env, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 })

/** Measures the milliseconds of a whole process of Node, and adds what it printed to `outputs`. */
export const wholeProcess = (args: ReadonlyArray<string>, outputs?: Set<string>) => (): number =>
  time(() => {
    const output = node(args)
    outputs?.add(output)
  })

export const inScratchFolder = <A>(work: (folder: string) => A): A => {
  const folder = mkdtempSync(join(tmpdir(), "garch-bench-"))
  try {
    return work(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
