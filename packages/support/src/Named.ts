/**
 * The same type, which editors and type errors then call by the name of its alias. They would spell out the whole of
 * `typeof schema.Type`, and an interface, unlike this, could not be passed as a `Record<string, unknown>`.
 */
export type Named<A> = Pick<A, keyof A>
