import * as Predicate from "effect/Predicate"

const mark = Symbol("valid")

/** Marks a model made from options that have been checked, so that each step need not check it again. A copy loses the mark. */
export const markValid = <Model extends object>(model: Model): Model =>
  Object.defineProperty(model, mark, { value: true })

export const isMarkedValid = (model: unknown): boolean => Predicate.hasProperty(model, mark)
