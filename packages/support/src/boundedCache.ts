/**
 * A cache for a long-running process. It keeps the last `limit` values that it made. An older value is found again for
 * as long as something else refers to it, so a key never has two values at once, and callers may compare them by identity.
 *
 * @example
 * ```ts
 * const cached = boundedCache<Model>(32)
 * const model = cached("garch 1 1", () => build(1, 1))
 * ```
 */
export const boundedCache = <Value extends object>(limit: number): ((key: string, make: () => Value) => Value) => {
  const kept = new Map<string, Value>()
  // The keys of `kept` in a ring, whose oldest is at `next`.
  const keys: Array<string> = []
  let next = 0
  const released = new Map<string, WeakRef<Value>>()
  let cleaner: FinalizationRegistry<string> | undefined

  const release = (key: string): void => {
    const value = kept.get(key) as Value
    kept.delete(key)
    if (released.get(key)?.deref() === value) return
    released.set(key, new WeakRef(value))
    cleaner ??= new FinalizationRegistry((key) => released.get(key)?.deref() ?? released.delete(key))
    cleaner.register(value, key)
  }

  return (key, make) => {
    const found = kept.get(key)
    if (found !== undefined) return found
    const value = released.get(key)?.deref() ?? make()
    if (keys.length === limit) release(keys[next])
    kept.set(key, value)
    keys[next] = key
    next = (next + 1) % limit
    return value
  }
}
