/** A likelihood in the coordinates that straighten its ridge. Entries of θ after the variance's stay as they are. */
import { perModel } from "@effect-garch/garch-model/perModel"
import { linearParts } from "@effect-garch/garch-model/Tape"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import type { Kernel } from "../optimizer/Kernel.js"
import { inCoordinates, transformBy } from "./coordinates.js"

export interface Straightened {
  readonly to: (theta: ReadonlyArray<number>) => Array<number>
  readonly from: (point: ReadonlyArray<number>) => Array<number>
  /** The constraints on a point, given those on θ. */
  readonly constraints: (own: ReadonlyArray<Constraint>) => Array<Constraint>
  readonly kernel: (own: Kernel) => Kernel
}

/** For an equation that has such coordinates. */
export const straightenedOf = perModel(
  ({ straightened, symbols, definition }: VarianceModel): Straightened | undefined => {
    if (straightened === undefined) return undefined
    const { slacks = [], steepSlack } = definition.straightened ?? {}
    const limits = [...slacks, ...(steepSlack ? [steepSlack] : [])].map((slack): Constraint => {
      const { weights, constant } = linearParts(slack, symbols)
      return { kind: "news", normal: weights, bound: -constant, steep: slack === steepSlack }
    })
    const isUnchanged = ({ normal }: Constraint) =>
      symbols.every((symbol, i) => !normal[i] || straightened.from[i] === symbol)
    return {
      to: transformBy(straightened.to, symbols),
      from: transformBy(straightened.from, symbols),
      constraints: (own) => [...limits, ...own.filter(isUnchanged)],
      kernel: inCoordinates(straightened.from, symbols)
    }
  }
)
