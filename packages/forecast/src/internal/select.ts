/**
 * Reorders `values` so that the `count` smallest come first, in ascending order, and returns that head. Hoare's
 * selection takes linear time, so only the tail that a risk measure needs is ever sorted.
 */
export const smallest = (values: Float64Array, count: number): Float64Array => {
  const target = count - 1
  let low = 0
  let high = values.length - 1
  while (low < high) {
    const pivot = values[target]
    let left = low
    let right = high
    while (left <= right) {
      while (values[left] < pivot) left++
      while (values[right] > pivot) right--
      if (left <= right) {
        const swapped = values[left]
        values[left++] = values[right]
        values[right--] = swapped
      }
    }
    if (right < target) low = left
    if (left > target) high = right
  }
  return values.subarray(0, count).sort()
}
