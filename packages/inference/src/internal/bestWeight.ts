/** w* = E a(a − b)/E(a − b)². If just one of the estimators has a finite variance, it takes all the weight. */
export const bestWeight = (aa: number, ab: number, bb: number): number | null => {
  if (!Number.isFinite(aa)) return Number.isFinite(bb) ? 1 : null
  if (!Number.isFinite(bb)) return 0
  const spread = aa - 2 * ab + bb
  return spread > 1e-10 * aa ? (aa - ab) / spread : null
}
