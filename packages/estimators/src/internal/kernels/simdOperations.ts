import type { Operations } from "./scalarOperations.js"
import type { Wasm } from "./wasm.js"

/** The operations of `assembly/columns.ts`, for columns in the module's memory whose blocks begin at `start`. */
export const simdOperations = (wasm: Wasm, start: number): Operations => {
  const { dot, sumLogs, multiply, combine, negativePart, inverseRoots, reciprocals, filter, addStudent, addPower } =
    wasm
  const at = (column: Float64Array, lag = 0): number => column.byteOffset + 8 * (start - lag)
  return {
    dot: (n, left, right, lag) => dot(at(left), at(right, lag), 8 * n),
    sumLogs: (n, values) => sumLogs(at(values), 8 * n),
    multiply: (n, target, left, right) => multiply(at(target), at(left), at(right), 8 * n),
    combine: (n, target, constant, a, left, b, right, lag) =>
      combine(at(target), constant, a, at(left), b, at(right, lag), 8 * n),
    negativePart: (n, target, source) => negativePart(at(target), at(source), 8 * n),
    inverseRoots: (n, target, source) => inverseRoots(at(target), at(source), 8 * n),
    reciprocals: (n, target, source, floor) => reciprocals(at(target), at(source), floor, 8 * n),
    filter: (n, target, source, lag, beta, q) => filter(at(target), at(source, lag), at(beta), q, 8 * n),
    addStudent: (n, x, h, xhPrime, spread, size) => addStudent(at(x), at(h), at(xhPrime), spread, size, 8 * n),
    addPower: (n, x, h, xhPrime, precision, p, size) => addPower(at(x), at(h), at(xhPrime), precision, p, size, 8 * n)
  }
}
