/** An option is declared once, on its schema. Its flag, its help, the page's control and the manual's row follow. */
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"

/** What people need to know of an option, beyond what its schema says. */
export interface Usage {
  /** What it does, with no full stop. The values that the schema lists are added to it. */
  readonly help: string
  /** The default, in words. */
  readonly default?: string
  /** What stands for the value in the help, if not `N`, `X`, `NAME` or the like. */
  readonly placeholder?: string
  /** A list may also be written with commas. Otherwise each item is given separately, and may hold a comma. */
  readonly commas?: true
  /** The flag names a file, which the command line reads into the data that the library takes. */
  readonly file?: true
  /** The name of its control on the page. Without one it has no control. */
  readonly label?: string
  /** What the page calls the values. One that is left out is shown as it is. */
  readonly valueLabels?: Readonly<Record<string, string>>
}

export type Declared<S extends Schema.Schema.All> = Schema.optional<S> & { readonly usage: Usage }

/** An optional key of a configuration that people can set from every front end. */
export const option = <S extends Schema.Schema.All, const U extends Usage>(
  schema: S,
  usage: U
): Declared<S> & { readonly usage: Pick<U, keyof U & "file"> } => {
  const description = `${usage.help}.${usage.default ? ` Default: ${usage.default}.` : ""}`
  return Object.assign(Schema.optional(schema).annotations({ description }), { usage })
}

/** The kinds of value that a schema allows and that can be written as text. */
export interface Form {
  readonly choices: ReadonlyArray<string>
  readonly text?: true
  readonly number?: "a number" | "a whole number"
  /** It is on or off, and takes no text. */
  readonly isSwitch?: true
  /** The form of a list's items. */
  readonly items?: Form
  /** The form of a record's values, which are written NAME=VALUE. */
  readonly named?: Form
}

const formOf = (ast: SchemaAST.AST): Form => {
  switch (ast._tag) {
    case "Literal":
      return { choices: typeof ast.literal === "string" ? [ast.literal] : [] }
    case "StringKeyword":
      return { choices: [], text: true }
    case "NumberKeyword":
      return { choices: [], number: "a number" }
    case "BooleanKeyword":
      return { choices: [], isSwitch: true }
    case "Refinement":
      return ast.annotations[SchemaAST.SchemaIdAnnotationId] === Schema.IntSchemaId
        ? { choices: [], number: "a whole number" }
        : formOf(ast.from)
    case "Union": {
      const forms = ast.types.map(formOf)
      return Object.assign({}, ...forms, { choices: forms.flatMap(({ choices }) => choices) })
    }
    case "TupleType":
      return { choices: [], items: formOf(ast.rest[0].type) }
    case "TypeLiteral":
      return { choices: [], ...(ast.indexSignatures.length > 0 && { named: formOf(ast.indexSignatures[0].type) }) }
    default:
      return { choices: [] }
  }
}

export interface Declaration extends Usage {
  readonly key: string
  readonly form: Form
  readonly schema: Schema.Schema.All
}

const isDeclared = (field: Schema.Struct.Field): field is Declared<Schema.Schema.All> => "usage" in field

/** The options among a struct's fields, in their order. */
export const declarationsOf = (fields: Schema.Struct.Fields): Array<Declaration> =>
  Object.entries(fields).flatMap(([key, field]) =>
    isDeclared(field) ? { ...field.usage, key, form: formOf(field.from.ast), schema: field.from } : []
  )

/** A decimal number. `Number` alone would also accept "", "0x10" and "Infinity". */
export const readNumber = (text: string): number | undefined =>
  /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined

/** A value, or what is wrong with its text, as the end of a sentence about the option. */
type Reading = Either.Either<unknown, string>

const readOne = ({ choices, text: takesText, number }: Form, text: string): Reading => {
  if (choices.includes(text) || (takesText && text !== "")) return Either.right(text)
  const value = readNumber(text)
  if (number === "a number" ? value !== undefined : number && Number.isSafeInteger(value)) return Either.right(value)
  const listed = choices.length > 0 && `one of ${choices.join(", ")}`
  const expected = takesText ? "some text" : [listed, number].filter(Boolean).join(" or ")
  return Either.left(`must be ${expected}, but is "${text}"`)
}

const readNamed = (form: Form, pairs: ReadonlyArray<string>): Reading =>
  Either.gen(function* () {
    const values = new Map<string, unknown>()
    for (const pair of pairs) {
      const [, name, text] = /^([^=]+)=(.*)$/.exec(pair)?.map((part) => part.trim()) ?? []
      if (name === undefined) return yield* Either.left(`must be NAME=VALUE, but is "${pair}"`)
      if (values.has(name)) return yield* Either.left(`gives "${name}" more than once`)
      const { items } = form
      const value =
        items && text.includes(",")
          ? Either.all(text.split(",").map((part) => readOne(items, part)))
          : readOne(form, text)
      values.set(name, yield* Either.mapLeft(value as Reading, (reason) => `"${name}" ${reason}`))
    }
    return Object.fromEntries(values)
  })

/** In a list of names, a comma before a number belongs to the name, as in skew-t:7,-0.2. */
const splitAtCommas = (items: Form, text: string): Array<string> =>
  text
    .replace(/\s*,\s*/g, ",")
    .trim()
    .split(items.text ? /,(?![-+.\d])/ : ",")

/** The value that an option's texts stand for, one text for each time that it was given. The schema checks the rest. */
export const readValue = (
  { form, commas }: Pick<Declaration, "form" | "commas">,
  texts: ReadonlyArray<string>
): Reading => {
  if (form.isSwitch) return Either.right(true)
  const isOne = texts.every((text) => text === texts[0])
  const each = form.items ?? form.named
  if (each === undefined || (isOne && form.choices.includes(texts[0]))) {
    return isOne ? readOne(form, texts[0]) : Either.left("is given more than once")
  }
  const parts = commas ? texts.flatMap((text) => splitAtCommas(each, text)) : texts
  return form.items ? Either.all(parts.map((part) => readOne(each, part))) : readNamed(each, parts)
}
