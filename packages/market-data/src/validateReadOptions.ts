import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"
import { InvalidReadOptions } from "./errors.js"
import { quote } from "./internal/wording.js"
import { ReadOptions } from "./ReadOptions.js"

const types = new Map(SchemaAST.getPropertySignatures(ReadOptions.ast).map(({ name, type }) => [name, type]))

/** The values that a type allows, in words. */
const allowedBy = (type: SchemaAST.AST): Array<string> => {
  if (SchemaAST.isUndefinedKeyword(type)) return []
  if (SchemaAST.isUnion(type)) return type.types.flatMap(allowedBy)
  if (SchemaAST.isTupleType(type)) return [`a list, each item ${allowedBy(type.rest[0].type).join(" or ")}`]
  return [Option.getOrElse(SchemaAST.getDescriptionAnnotation(type), () => String(type))]
}

const faultOf = (option: string, value: unknown): string | undefined => {
  const type = types.get(option)
  if (type === undefined) return `there is no option ${option}; the options are ${[...types.keys()].join(", ")}`
  if (Schema.is(Schema.make(type))(value)) return undefined
  return `expected ${allowedBy(type).join(" or ")}, not ${typeof value === "string" ? quote(value) : String(value)}`
}

/** The options, once each is known to be valid and to agree with the others. */
export const validateReadOptions = (options: ReadOptions): Effect.Effect<ReadOptions, InvalidReadOptions> =>
  Effect.suspend(() => {
    if (typeof options !== "object" || options === null) {
      return new InvalidReadOptions({ option: "options", reason: `expected an object, not ${String(options)}` })
    }
    for (const [option, value] of Object.entries(options)) {
      const reason = faultOf(option, value)
      if (reason) return new InvalidReadOptions({ option, reason })
    }
    const { from, to } = options
    return from && to && from > to
      ? new InvalidReadOptions({ option: "from", reason: `${from} is after ${mention("to", to)}` })
      : Effect.succeed(options)
  })
