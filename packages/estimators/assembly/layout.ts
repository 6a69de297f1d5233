/** Where the pass keeps its columns. The letters w, a, c, b and m stand for ω, two shock coefficients, β and μ. */

/** How many observations the caller hands over at a time, and how many of those are worked on at once, in cache. */
export const BLOCK: i32 = 2048
export const CHUNK: i32 = 128

/** The block, after the two observations before it and followed by the next two. */
export const INPUT = memory.data(8 * (BLOCK + 8), 16)
/** Σ log v, the likelihood's penalty, the gradient, and the Hessian's lower triangle, in the order w, a, c, b, m. */
export const SUMS = memory.data(8 * 29, 16)
/** They go on with the derivatives of the gradient in Student's ν, in the same order, then Σ q and Σ q·r: see `shape.ts`. */
export const SHAPE_SUMS = SUMS + 8 * 22

export const COLUMN: usize = 8 * (CHUNK + 8)
const COLUMNS = memory.data(29 * 8 * (CHUNK + 8), 16)

// These start two observations before the chunk. Squares are followed by their slopes and curvatures in μ, and so
// are the negative shocks' squares, and the news: the input of the recursion.
export const SHOCKS = COLUMNS
export const SQUARES = COLUMNS + COLUMN
export const NEGATIVES = COLUMNS + 4 * COLUMN
export const NEWS = COLUMNS + 7 * COLUMN

// The variance and its derivatives. Each is followed by the first pair of the next chunk.
export const V = COLUMNS + 10 * COLUMN
export const DW = COLUMNS + 11 * COLUMN
export const DA = COLUMNS + 12 * COLUMN
export const DB = COLUMNS + 13 * COLUMN
export const DWB = COLUMNS + 14 * COLUMN
export const DAB = COLUMNS + 15 * COLUMN
export const DBB = COLUMNS + 16 * COLUMN
export const DC = COLUMNS + 17 * COLUMN
export const DCB = COLUMNS + 18 * COLUMN
export const DMC = COLUMNS + 19 * COLUMN
export const DM = COLUMNS + 20 * COLUMN
export const DMA = COLUMNS + 21 * COLUMN
export const DMB = COLUMNS + 22 * COLUMN
export const DMM = COLUMNS + 23 * COLUMN

export const INVERSES = COLUMNS + 24 * COLUMN
/** u = e²/(η²·v), and then what the likelihood makes of it. */
export const U = COLUMNS + 25 * COLUMN
/** w₁/v and w₂/v², and the mean's weight on each first derivative. */
export const W1 = COLUMNS + 26 * COLUMN
export const W2 = COLUMNS + 27 * COLUMN
export const WM = COLUMNS + 28 * COLUMN
