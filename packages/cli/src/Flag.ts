/** Typed flags. A flag's name is its key in the command's `flags`: `maxPersistence` is `--max-persistence`. */
import * as Either from "effect/Either"

export interface Flag<A> {
  /** What stands for the value in the help, or null if the flag takes none. */
  readonly placeholder: string | null
  readonly description: string
  /** The heading under which the help lists it. */
  readonly heading?: string
  /** A second key that it answers to. */
  readonly alias?: string
  /** Whether it may hold a password. In any other argument, one is masked before the command sees it. */
  readonly secret?: boolean
  /** The value from the text of each occurrence, or what is wrong, as the end of a sentence about the flag. */
  readonly parse: (texts: ReadonlyArray<string>) => Either.Either<A, string>
}

export type Flags = Readonly<Record<string, Flag<unknown>>>

/** What a command receives. A flag that was not given has no key, so defaults stay with the library. */
export type Values<F extends Flags> = { readonly [Key in keyof F]?: F[Key] extends Flag<infer A> ? A : never }

/** `--max-persistence` for `maxPersistence`. */
export const nameOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** A flag with one value. `read` gives undefined for a text that is not what is `expected`, such as "a number". */
export const make = <A>(
  placeholder: string,
  description: string,
  expected: string,
  read: (text: string) => A | undefined
): Flag<A> => ({
  placeholder,
  description,
  parse: ([first, ...others]) => {
    if (others.some((other) => other !== first)) return Either.left("is given more than once")
    const value = read(first)
    return value === undefined ? Either.left(`must be ${expected}, but is "${first}"`) : Either.right(value)
  }
})

/** A decimal number. `Number` alone would also accept "", "0x10" and "Infinity". */
export const readNumber = (text: string): number | undefined =>
  /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined

export const boolean = (description: string): Flag<true> => ({
  placeholder: null,
  description,
  parse: () => Either.right(true)
})

export const text = (placeholder: string, description: string): Flag<string> =>
  make(placeholder, description, "some text", (value) => value || undefined)

export const number = (placeholder: string, description: string): Flag<number> =>
  make(placeholder, description, "a number", readNumber)

export const integer = (placeholder: string, description: string): Flag<number> =>
  make(placeholder, description, "a whole number", (value) =>
    Number.isSafeInteger(readNumber(value)) ? Number(value) : undefined
  )

export const choice = <const Choices extends ReadonlyArray<string>>(
  choices: Choices,
  description: string,
  placeholder = choices.join("|")
): Flag<Choices[number]> =>
  make(placeholder, description, `one of ${choices.join(", ")}`, (value) => choices.find((item) => item === value))

/** Lets a flag be given several times. */
export const repeated = <A>(flag: Flag<A>): Flag<ReadonlyArray<A>> => ({
  ...flag,
  parse: (texts) => Either.all(texts.map((item) => flag.parse([item])))
})

/** Like `repeated`, and also splits each value at its commas: `--alpha 0.1,0.05`. */
export const list = <A>(flag: Flag<A>): Flag<ReadonlyArray<A>> => ({
  ...flag,
  placeholder: `${flag.placeholder},...`,
  parse: (texts) => repeated(flag).parse(texts.flatMap((item) => item.split(",").map((part) => part.trim())))
})

/** Lists flags under their own heading in the help. */
export const group = <F extends Flags>(heading: string, flags: F): F => ({
  ...flags,
  ...Object.fromEntries(Object.entries(flags).map(([key, flag]) => [key, { ...flag, heading }]))
})

/** The values that belong to some of a command's flags. */
export const pick = <F extends Flags>(flags: F, values: Values<F>): Values<F> =>
  Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(flags, key))) as Values<F>
