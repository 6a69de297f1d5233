/** The WebAssembly module that the build compiles from `assembly/`. */
import { binary } from "./generated/binary.js"
import type { Operations } from "./scalarOperations.js"

type Routine = (...numbers: ReadonlyArray<number>) => number

/** Its memory is fixed and holds nothing from one pass to the next, so fibers can share it. */
export type Wasm = Readonly<
  Operations &
    Record<
      "pass" | "setLikelihood" | "setModel" | "start" | "prepareScan" | "scan" | "expOfOne" | "logOfOne",
      Routine
    > &
    Record<"BLOCK" | "INPUT" | "SUMS" | "SCAN_POINTS" | "SCAN_SUMS" | "FREE", { readonly value: number }> & {
      memory: WebAssembly.Memory
    }
>

const instantiate = (): Wasm | null => {
  try {
    const text = atob(binary)
    const bytes = new Uint8Array(text.length)
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i)
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Wasm
  } catch {
    return null
  }
}

/** The module, or null in a runtime that lacks or forbids WebAssembly with SIMD. */
export const wasm: Wasm | null = instantiate()
