/** The long lags of a program during one sweep: their weights, and the past of each series that they sum. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import { lagNumber, overLags } from "@effect-garch/garch-model/longLag"
import { perModel } from "@effect-garch/garch-model/perModel"
import { type Column, heap, view } from "../columns/columns.js"
import { BlockSums, RunningSum, spectrumOf } from "../columns/convolution.js"
import type { Complex } from "../columns/fourier.js"
import type { Formulas } from "./Formulas.js"
import type { Loop } from "./Loop.js"
import { Lowering } from "./Lowering.js"
import type { LongLagStage, Program } from "./Program.js"

/** The weights and their derivatives are tracks too, over the lags in place of the periods. */
const weightsOf = perModel(({ graph, variance }: Formulas) =>
  perModel(({ longLags }: Program) => {
    const formulas = [...new Set(longLags.map(({ weights }) => weights))]
    const lowering = new Lowering(graph, new Set([lagNumber]), false)
    const lowered = formulas.map((formula) => lowering.of(formula))
    return { formulas, at: overLags(lowered, [...lowering.delays.values()], variance.symbols) }
  })
)

export class LongLags {
  private readonly plan: ReturnType<ReturnType<typeof weightsOf>>
  private readonly lags: number
  private weights: ReadonlyArray<Float64Array> = []
  private readonly spectra: Array<Complex> = []
  /** By the name of the series: its sums, and the offset of the block that they hold. */
  private readonly series = new Map<string, { readonly sums: BlockSums; offset: number | undefined }>()
  private readonly running = new Map<Loop, ReadonlyArray<{ readonly cell: number; readonly sum: RunningSum }>>()

  constructor(
    formulas: Formulas,
    private readonly program: Program
  ) {
    this.plan = weightsOf(formulas)(program)
    this.lags = program.longLags[0].lags
  }

  begin(theta: ReadonlyArray<number>): void {
    this.weights = this.plan.at(theta, this.lags)
    for (let i = 0; i < this.weights.length; i++) this.spectra[i] = spectrumOf(this.weights[i], this.spectra[i])
    for (const each of this.series.values()) each.offset = undefined
  }

  /** Runs a stage on the block from `offset` on. */
  run(stage: LongLagStage, inputs: ReadonlyArray<number>, base: Column, offset: number, length: number): void {
    const name = `${stage.source} ${stage.before.id}`
    const series = this.series.get(name) ?? { sums: new BlockSums(this.lags, this.program.blockLength), offset: -1 }
    this.series.set(name, series)
    if (series.offset !== offset) {
      if (offset === 0) series.sums.start(stage.tape.evaluate(inputs)[0])
      series.sums.take(view(base + stage.source, length))
      series.offset = offset
    }
    series.sums.sum(this.spectra[this.indexOf(stage.weights)], view(base + stage.target, length))
  }

  /** For a loop that has long lags among its delays: what turns each one's latest value into its sum, after a period. */
  within(loop: Loop, base: Column, offset: number): () => void {
    if (offset === 0) {
      const sums = loop.delays.flatMap(({ longLag }, index) => {
        const cell = (base + loop.delaysAt) / 8 + 2 * index + 1
        return longLag ? [{ cell, sum: new RunningSum(this.weights[this.indexOf(longLag.weights)], heap[cell]) }] : []
      })
      this.running.set(loop, sums)
    }
    const sums = this.running.get(loop) ?? []
    const advance = (): void => {
      for (const { cell, sum } of sums) heap[cell] = sum.next(heap[cell])
    }
    if (offset === 0) advance()
    return advance
  }

  private indexOf(weights: Expression): number {
    return this.plan.formulas.indexOf(weights)
  }
}
