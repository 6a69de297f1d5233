const marked = new WeakSet<object>()

/**
 * Marks a model made from options that have been checked, so that each step need not check it again. The model is frozen,
 * so that fits can share it. A copy loses the mark.
 */
export const markValid = <Model extends object>(model: Model): Model => {
  for (const value of Object.values(model)) if (Array.isArray(value)) Object.freeze(value)
  marked.add(model)
  return Object.freeze(model)
}

export const isMarkedValid = (model: object): boolean => marked.has(model)

/** Remembers what is derived from a marked model. Any other model may have changed, so its value is derived anew. */
export const perValidModel = <Model extends object, Value>(derive: (model: Model) => Value) => {
  const known = new WeakMap<Model, Value>()
  return (model: Model): Value => {
    const found = known.get(model)
    if (found !== undefined) return found
    const value = derive(model)
    if (marked.has(model)) known.set(model, value)
    return value
  }
}
