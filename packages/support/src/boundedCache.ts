/**
 * A cache for a long-running process. It keeps the last `limit` values that it made. An older value is found again for
 * as long as something else refers to it, so a key never has two values at once, and callers may compare them by identity.
 *
 * A key that can be asked for only while some object exists may name that object as its `owner`. Its entry is then freed
 * in the same garbage collection as the owner, which matters where there are many thousands of keys.
 *
 * @example
 * ```ts
 * const cached = boundedCache<Model>(32)
 * const model = cached("garch 1 1", () => build(1, 1))
 * ```
 */
export const boundedCache = <Value extends object>(limit: number) => {
  type Released = Map<string, WeakRef<Value>>
  const kept = new Map<string, Value>()
  // The keys of `kept` in a ring, whose oldest is at `next`.
  const ring: Array<readonly [key: string, owner: object | undefined]> = []
  let next = 0
  const unowned: Released = new Map()
  const owned = new WeakMap<object, Released>()
  const releasedOf = (owner: object | undefined) => (owner ? owned.get(owner) : unowned)
  let cleaner: FinalizationRegistry<string> | undefined

  const release = (key: string, owner: object | undefined): void => {
    const value = kept.get(key) as Value
    kept.delete(key)
    const released = releasedOf(owner) ?? new Map()
    if (released.get(key)?.deref() === value) return
    released.set(key, new WeakRef(value))
    if (owner) owned.set(owner, released)
    else {
      cleaner ??= new FinalizationRegistry((key) => unowned.get(key)?.deref() ?? unowned.delete(key))
      cleaner.register(value, key)
    }
  }

  return (key: string, make: () => Value, owner?: object): Value => {
    const found = kept.get(key)
    if (found !== undefined) return found
    const value = releasedOf(owner)?.get(key)?.deref() ?? make()
    if (ring.length === limit) release(...ring[next])
    kept.set(key, value)
    ring[next] = [key, owner]
    next = (next + 1) % limit
    return value
  }
}
