/** Typed flags. A flag's name is its key in the command's `flags`: `maxPersistence` is `--max-persistence`. */

import { type Declaration, declarationsOf, readValue, type Usage } from "@effect-garch/support/declarations"
import * as Either from "effect/Either"
import type * as Schema from "effect/Schema"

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
  /** Whether it names a file that is read, which no output may then overwrite. */
  readonly isInput?: boolean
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

export const boolean = (description: string): Flag<true> => ({
  placeholder: null,
  description,
  parse: () => Either.right(true)
})

const placeholderOf = ({ form, placeholder, file, commas }: Omit<Declaration, "key" | "schema">): string | null => {
  if (form.isSwitch) return null
  if (file) return placeholder ?? "FILE"
  const { text, number, choices } = form.items ?? form
  const usual = text || choices.length > 0 ? "NAME" : number === "a whole number" ? "N" : "X"
  return `${placeholder ?? (form.named ? "NAME=VALUE" : usual)}${commas ? ",..." : ""}`
}

const fromDeclaration = <A>(declaration: Omit<Declaration, "key" | "schema">): Flag<A> => {
  const { form, help, file, commas } = declaration
  const { choices } = form.choices.length > 0 ? form : (form.items ?? form)
  return {
    placeholder: placeholderOf(declaration),
    description: [
      help,
      choices.length > 0 && `. Values: ${choices.join(", ")}`,
      (form.items ?? form.named) && !commas && !file && "; repeatable",
      declaration.default && ` (default: ${declaration.default})`
    ]
      .filter(Boolean)
      .join(""),
    isInput: file,
    parse: (texts) =>
      readValue(file ? { form: { choices: [], text: true } } : declaration, texts) as Either.Either<A, string>
  }
}

type FlagsOf<Fields> = {
  readonly [Key in keyof Fields as Fields[Key] extends { readonly usage: Usage } ? Key : never]: Flag<
    Fields[Key] extends { readonly usage: { readonly file: true } }
      ? string
      : NonNullable<Schema.Schema.Type<Fields[Key]>>
  >
}

/** A flag for each option that a configuration declares. The library checks the values' ranges. */
export const fromFields = <Fields extends Schema.Struct.Fields>(fields: Fields): FlagsOf<Fields> =>
  Object.fromEntries(declarationsOf(fields).map((each) => [each.key, fromDeclaration(each)])) as FlagsOf<Fields>

export const json = { json: boolean("Print JSON, and nothing else, on stdout") }

export const text = (placeholder: string, help: string): Flag<string> =>
  fromDeclaration({ placeholder, help, form: { choices: [], text: true } })

export const number = (placeholder: string, help: string): Flag<number> =>
  fromDeclaration({ placeholder, help, form: { choices: [], number: "a number" } })

export const integer = (placeholder: string, help: string): Flag<number> =>
  fromDeclaration({ placeholder, help, form: { choices: [], number: "a whole number" } })

export const choice = <const Choices extends ReadonlyArray<string>>(
  choices: Choices,
  help: string
): Flag<Choices[number]> => fromDeclaration({ help, form: { choices } })

/** Lets a flag be given several times, and splits each value at its commas: `--alpha 0.1,0.05`. */
export const list = <A>(flag: Flag<A>): Flag<ReadonlyArray<A>> => ({
  ...flag,
  placeholder: `${flag.placeholder},...`,
  parse: (texts) => Either.all(texts.flatMap((item) => item.split(",")).map((part) => flag.parse([part.trim()])))
})

/** Lists flags under their own heading in the help. */
export const group = <F extends Flags>(heading: string, flags: F): F => ({
  ...flags,
  ...Object.fromEntries(Object.entries(flags).map(([key, flag]) => [key, { ...flag, heading }]))
})

/** The values that belong to some of a command's flags. */
export const pick = <F extends Flags>(flags: F, values: Values<F>): Values<F> =>
  Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(flags, key))) as Values<F>

/** The paths of the files that the given flags read. */
export const inputPaths = (flags: Flags, values: object): Array<string> =>
  Object.entries(values).flatMap(([key, value]) => (flags[key]?.isInput ? String(value) : []))
