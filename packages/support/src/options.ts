/** Schemas for options, whose failures read as the end of a sentence about the option. */
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"

const show = (value: unknown): string => {
  if (typeof value === "string") return JSON.stringify(value)
  if (typeof value !== "object" || value === null) return String(value)
  const inner = (item: unknown): string => (typeof item === "object" ? "…" : show(item))
  const entries = Object.entries(value).map(([key, item]) =>
    Array.isArray(value) ? inner(item) : `${key}: ${inner(item)}`
  )
  const list = [...entries.slice(0, 12), ...(entries.length > 12 ? ["…"] : [])].join(", ")
  return Array.isArray(value) ? `[${list}]` : `{ ${list} }`
}

/** Replaces a schema's own messages by one rule and the value that broke it. */
export const withRule =
  (rule: string) =>
  <S extends Schema.Annotable.All>(schema: S): Schema.Annotable.Self<S> =>
    Schema.annotations(schema, {
      message: (issue) => ({ message: `${rule}, but is ${show(issue.actual)}`, override: true })
    })

export const oneOf = <const Values extends readonly [string, ...Array<string>]>(...values: Values) =>
  Schema.Literal(...values).pipe(withRule(`must be one of ${values.join(", ")}`))

export const wholeNumber = (least: number, most: number) =>
  Schema.Int.pipe(Schema.between(least, most), withRule(`must be a whole number from ${least} to ${most}`))

/** Annotations for a struct of options. Without a title, a failure to decode would spell out the whole struct's type. */
export const strictOptions = (title: string) => ({ title, parseOptions: { onExcessProperty: "error" } }) as const

/** The keys of the first struct that met one it does not have. */
const keysBesideUnknown = (issue: ParseResult.ParseIssue): ReadonlyArray<PropertyKey> | undefined => {
  if (issue._tag !== "Composite") return "issue" in issue ? keysBesideUnknown(issue.issue) : undefined
  const issues = [issue.issues].flat()
  const metUnknown = issues.some((inner) => inner._tag === "Pointer" && inner.issue._tag === "Unexpected")
  return metUnknown && issue.ast._tag === "TypeLiteral"
    ? issue.ast.propertySignatures.map(({ name }) => name)
    : issues.map(keysBesideUnknown).find((keys) => keys !== undefined)
}

export interface Fault {
  readonly option: string
  readonly reason: string
}

/** A check that gives the first option that a schema rejects, unknown keys included. */
export const firstFault = <A, I>(schema: Schema.Schema<A, I>): ((input: unknown) => Fault | undefined) => {
  const validate = ParseResult.validateEither(schema, { onExcessProperty: "error" })
  return (input) => {
    const outcome = validate(input)
    if (Either.isRight(outcome)) return undefined
    const [{ _tag, path, message }] = ParseResult.ArrayFormatter.formatIssueSync(outcome.left)
    return {
      option: path.join("."),
      reason:
        _tag === "Unexpected"
          ? `is not an option. The options are ${keysBesideUnknown(outcome.left)?.join(", ")}`
          : message
    }
  }
}
