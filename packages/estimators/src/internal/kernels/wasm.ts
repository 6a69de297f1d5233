/** The WebAssembly module that the build compiles from `assembly/`. Columns are passed by address and size in bytes. */
import { binary } from "./generated/binary.js"

type Routine = (...numbers: ReadonlyArray<number>) => number

// biome-ignore format: one line a source file
type RoutineName =
  | "addPower" | "addStudent" | "combine" | "dot" | "filter" | "inverseRoots" | "multiply" | "negativePart" | "reciprocals"
  | "sumLogs"
  | "pass" | "setLikelihood" | "setModel" | "start"

/** Its memory is fixed and holds nothing from one pass to the next, so fibers can share it. */
export type Wasm = Readonly<
  Record<RoutineName, Routine> &
    Record<"BLOCK" | "INPUT" | "SUMS" | "FREE", { readonly value: number }> & { memory: WebAssembly.Memory }
>

const instantiate = (): Wasm | null => {
  try {
    const text = atob(binary)
    const bytes = new Uint8Array(text.length)
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i)
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Wasm
  } catch {
    return null
  }
}

/** The module, or null in a runtime that lacks or forbids WebAssembly with SIMD. */
export const wasm: Wasm | null = instantiate()
