import type { Coefficient } from "./Coefficient.js"

/** The parameters of a fit's likelihood that were estimated. */
export interface Shapes {
  readonly shape?: Coefficient | null | undefined
  readonly skew?: Coefficient | undefined
}

/** Each of them under its name. */
export const shapeEntries = (fit: Shapes): Array<[string, Coefficient]> =>
  (["shape", "skew"] as const).flatMap((name): Array<[string, Coefficient]> => (fit[name] ? [[name, fit[name]]] : []))
