/** The one way in which a model of any kind is written, read and checked. */
import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import { newestFormat } from "@effect-garch/pipeline/formatVersion"
import { mention } from "@effect-garch/support/mention"
import { writeAtomically } from "@effect-garch/support/writeAtomically"
import * as Effect from "effect/Effect"
import * as ParseResult from "effect/ParseResult"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { ModelFileError, NewerFormat } from "./errors.js"

const describeFileError = (error: PlatformError): string => {
  if (error._tag === "SystemError" && error.reason === "NotFound") return "there is no such file or folder"
  if (error._tag === "SystemError" && error.reason === "PermissionDenied") return "permission is denied"
  return error.description ?? error.message
}

const describeParseError = (error: ParseResult.ParseError): string => {
  const [{ _tag, path }] = ParseResult.ArrayFormatter.formatErrorSync(error)
  const fault = path.length === 0 ? "" : ` ("${path.join(".")}" is ${_tag === "Missing" ? "missing" : "not valid"})`
  return `it is not a saved model${fault}. Give the output of ${mention("saveModel")}`
}

/** Windows PowerShell redirects output as UTF-16, and some editors add a byte-order mark. */
const decodeText = (bytes: Uint8Array): string =>
  new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes)

/** Whether parsed JSON is the model of a portfolio, and not of one series. */
export const isPortfolioJson = (json: unknown): boolean => Predicate.hasProperty(json, "assets")

export const cannotLoad = (path: string, reason: string) => new ModelFileError({ path, action: "load", reason })

/** A kind of model: that of one series, or that of a portfolio. */
interface Kind<Saved, Json, Loaded> {
  /** For a model, or for its JSON. */
  readonly schemaOf: (model: unknown) => Schema.Schema<Saved, Json>
  /** Why JSON is that of another kind, if it is. */
  readonly findOtherKind: (json: unknown) => string | undefined
  /** Why a value that does not fit the schema cannot be saved. */
  readonly notOfKind: string
  /** Checks what the schema cannot see: whether the parts of a model belong together. */
  readonly check: (saved: Saved, path: string) => Effect.Effect<Loaded, ModelFileError>
}

/** How a kind of model goes to and from JSON, and to and from a file. `path` also names the model in errors. */
export const savedModel = <Saved, Json, Loaded>({
  schemaOf,
  findOtherKind,
  notOfKind,
  check
}: Kind<Saved, Json, Loaded>) => {
  const fromJson = (json: unknown, path: string): Effect.Effect<Loaded, ModelFileError | NewerFormat> => {
    const otherKind = findOtherKind(json)
    if (otherKind !== undefined) return cannotLoad(path, otherKind)
    const found = Predicate.hasProperty(json, "formatVersion") ? json.formatVersion : undefined
    if (typeof found === "number" && found > newestFormat)
      return new NewerFormat({ path, found, supported: newestFormat })
    return Schema.decodeUnknown(schemaOf(json))(json).pipe(
      Effect.mapError((error) => cannotLoad(path, describeParseError(error))),
      Effect.flatMap((saved) => check(saved, path))
    )
  }

  const toJson = (model: Saved, path: string): Effect.Effect<Json, ModelFileError> =>
    Effect.mapError(
      Schema.encode(schemaOf(model))(model),
      () => new ModelFileError({ path, action: "save", reason: notOfKind })
    )

  const load = Effect.fnUntraced(function* (path: string) {
    const bytes = yield* Effect.mapError((yield* FileSystem).readFile(path), (error) =>
      cannotLoad(path, describeFileError(error))
    )
    const json = yield* Effect.try({
      try: (): unknown => JSON.parse(decodeText(bytes)),
      catch: () => cannotLoad(path, `it is not JSON, or is cut short. Give the output of ${mention("saveModel")}`)
    })
    return yield* fromJson(json, path)
  })

  const save = (path: string, model: Saved): Effect.Effect<void, ModelFileError, FileSystem> =>
    Effect.flatMap(toJson(model, path), (json) =>
      Effect.mapError(
        writeAtomically(path, `${JSON.stringify(json)}\n`),
        (error) => new ModelFileError({ path, action: "save", reason: describeFileError(error) })
      )
    )

  return { fromJson, toJson, load, save }
}
