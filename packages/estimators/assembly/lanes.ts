/** Arithmetic on two doubles at once. AssemblyScript, compiled to WebAssembly by the build. */

const CELL = memory.data(8, 8)

/**
 * A value in both lanes, to be made before a loop. It goes through memory, because V8 would move a plain splat into the
 * loop and build it again on every turn.
 */
export function splat(value: f64): v128 {
  store<f64>(CELL, value)
  return v128.load64_splat(CELL)
}

/** The same for bits. */
export function splatBits(bits: i64): v128 {
  return splat(reinterpret<f64>(bits))
}

export function add(left: v128, right: v128): v128 {
  return f64x2.add(left, right)
}

export function sub(left: v128, right: v128): v128 {
  return f64x2.sub(left, right)
}

export function mul(left: v128, right: v128): v128 {
  return f64x2.mul(left, right)
}

/** base + left·right, rounded twice, so that every processor gives the same bits. */
export function mad(base: v128, left: v128, right: v128): v128 {
  return f64x2.add(base, f64x2.mul(left, right))
}

export function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)
}

export function div(left: v128, right: v128): v128 {
  return f64x2.div(left, right)
}

export const MANTISSA: i64 = 0x000fffffffffffff
export const ONE_BITS: i64 = 0x3ff0000000000000
