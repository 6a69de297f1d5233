import * as Predicate from "effect/Predicate"

interface ErrorClass {
  readonly _tag: string
  readonly prototype: object
}

/**
 * `effect-garch/promise` is bundled with its own copy of each error class. This makes `instanceof` accept an error from
 * either copy, and restores the name that minifying takes from the class. The build calls it on every tagged error.
 */
export const shareErrorClass = (errorClass: ErrorClass): void => {
  const mark = Symbol.for(`effect-garch/error/${errorClass._tag}`)
  Object.defineProperty(errorClass.prototype, mark, { value: true })
  Object.defineProperty(errorClass, "name", { value: errorClass._tag })
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: ErrorClass, value: unknown): boolean {
      // A user's subclass inherits this method, and must not accept its parent's errors.
      if (this !== errorClass) return Function.prototype[Symbol.hasInstance].call(this, value)
      return Predicate.hasProperty(value, mark)
    }
  })
}
