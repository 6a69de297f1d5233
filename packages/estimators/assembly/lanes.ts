/** Arithmetic on two doubles at once. AssemblyScript, compiled to WebAssembly by the build. */

export function splat(value: f64): v128 {
  return f64x2.splat(value)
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
