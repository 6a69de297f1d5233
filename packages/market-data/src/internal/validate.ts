import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { InvalidReadOptions } from "../errors.js"
import { ReadOptions } from "../ReadOptions.js"

const decode = Schema.decodeUnknownEither(ReadOptions, { onExcessProperty: "error" })

const describe = (error: ParseResult.ParseError): InvalidReadOptions => {
  const issues = ParseResult.ArrayFormatter.formatErrorSync(error)
  const option = String(issues[0].path[0] ?? "options")
  if (issues[0]._tag === "Unexpected") {
    const known = Object.keys(ReadOptions.fields).join(", ")
    return new InvalidReadOptions({ option, reason: `there is no option ${option}; the options are ${known}` })
  }
  const expected = issues
    .map(({ message }) => message.replace(/^Expected |, actual .*$/gs, ""))
    .filter((text) => text !== "undefined")
  const actual = /, actual (.*)$/s.exec(issues[0].message)?.[1]
  return new InvalidReadOptions({ option, reason: `expected ${expected.join(" or ")}, not ${actual}` })
}

/** The options, once each is known to be valid and to agree with the others. */
export const validate = (options: unknown): Effect.Effect<ReadOptions, InvalidReadOptions> =>
  Effect.suspend(() =>
    decode(options).pipe(
      Either.mapLeft(describe),
      Either.filterOrLeft(
        ({ from, to }) => from === undefined || to === undefined || from <= to,
        ({ from, to }) => new InvalidReadOptions({ option: "from", reason: `${from} is after --to ${to}` })
      )
    )
  )
