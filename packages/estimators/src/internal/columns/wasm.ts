/** The WebAssembly module that the build compiles from `assembly/`. */
import { binary } from "./generated/binary.js"
import type { Operations } from "./scalarOperations.js"

type Routine = (...numbers: ReadonlyArray<number>) => number

/** Its memory is fixed and holds nothing from one pass to the next, so fibers can share it. */
export type Wasm = Readonly<
  Operations &
    Record<"prepareScan" | "scan" | "expOfOne" | "logOfOne", Routine> &
    Record<"SCAN_POINTS" | "SCAN_SUMS" | "FREE", { readonly value: number }> & {
      memory: WebAssembly.Memory
    }
>

/** A loop in a function of its own, which is all that V8 then has to optimise. */
const copyCodes = (text: string, bytes: Uint8Array): void => {
  for (let i = 0, length = text.length; i < length; i++) bytes[i] = text.charCodeAt(i)
}

/** The exports of a module, whose bytes are the characters of `code`. */
export const exportsOf = (code: string, imports?: WebAssembly.Imports): WebAssembly.Exports => {
  const bytes = new Uint8Array(code.length)
  copyCodes(code, bytes)
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports
}

const instantiate = (): Wasm | null => {
  try {
    return exportsOf(atob(binary)) as unknown as Wasm
  } catch {
    return null
  }
}

/** The module, or null in a runtime that lacks or forbids WebAssembly with SIMD. */
export const wasm: Wasm | null = instantiate()
