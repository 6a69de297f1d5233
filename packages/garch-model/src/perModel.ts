/** Remembers what is derived from an object that is itself made once, such as a model's formulas. */
export const perModel = <Key extends object, Value>(derive: (key: Key) => Value): ((key: Key) => Value) => {
  const known = new WeakMap<Key, Value>()
  return (key) => {
    const found = known.get(key)
    if (found !== undefined) return found
    const value = derive(key)
    known.set(key, value)
    return value
  }
}
