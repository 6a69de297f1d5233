/** The files of a request, read for their roles. An error names its file. */
import * as FileSystem from "@effect/platform/FileSystem"
import { checkHoldings } from "@effect-garch/batch/inputs/held"
import { InputTooLarge, limits, type ReadError } from "@effect-garch/market-data/errors"
import { parseHoldings } from "@effect-garch/market-data/holdings"
import { explainOutsideError, parseOutsideData } from "@effect-garch/market-data/outsideData"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { parseTable } from "@effect-garch/market-data/read"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import { listed, quote } from "@effect-garch/portfolio/errors"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { type Request, type Role, roleLabels } from "./messages.js"
import { problemOf, type Refusal, refuse } from "./problems.js"

export interface LoadedFile {
  readonly name: string
  readonly role: Role | undefined
  readonly bytes: Uint8Array
}

export const load = ({ file, role }: Request["files"][number]): Effect.Effect<LoadedFile, Refusal> =>
  file.size > limits.fileBytes
    ? refuse(`${quote(file.name)}: ${new InputTooLarge({ measure: "bytes", limit: limits.fileBytes }).message}`)
    : Effect.tryPromise({
        try: async () => ({ name: file.name, role, bytes: new Uint8Array(await file.arrayBuffer()) }),
        catch: () =>
          refuse(
            `${quote(file.name)} cannot be opened: it is a folder, or has been moved or changed. Choose it again, or remove it.`
          )
      })

/** Lets the command line's readers, which take paths, find the files by their names. */
export const fileSystemOf = (files: ReadonlyArray<LoadedFile>) => {
  const contents = new Map(files.map(({ name, bytes }) => [name, bytes]))
  const bytesOf = (name: string) => contents.get(name) ?? new Uint8Array()
  return FileSystem.layerNoop({
    readFile: (name) => Effect.succeed(bytesOf(name)),
    stat: (name) =>
      Effect.succeed({ type: "File", size: FileSystem.Size(bytesOf(name).length) } as FileSystem.File.Info)
  })
}

const cannotRead = ({ name, role = "prices" }: LoadedFile, reason: string): Refusal =>
  refuse(
    `Cannot read ${quote(name)} as “${roleLabels[role]}”. ${reason} If it holds something else, say so beside its name above.`
  )

/** An error that the user's choice can settle is asked as a question. */
const blame = (file: LoadedFile) => (error: ReadError) => {
  const { text, choices } = problemOf(error)
  return choices.length > 0 ? refuse(`${quote(file.name)}: ${text}`, choices) : cannotRead(file, text)
}

export const openTable = (file: LoadedFile, options: ReadOptions) =>
  Effect.mapError(parseTable(file.bytes, options), blame(file))

const onlyFile = (files: ReadonlyArray<LoadedFile>, role: Role): Effect.Effect<LoadedFile | undefined, Refusal> => {
  const found = files.filter((file) => file.role === role)
  if (found.length < 2) return Effect.succeed(found.at(0))
  const names = listed(found.map(({ name }) => name))
  return refuse(`Only one file can give “${roleLabels[role]}”, but there are ${names}. Keep one, or join them.`)
}

export const readHoldings = Effect.fnUntraced(function* (files: ReadonlyArray<LoadedFile>) {
  const file = yield* onlyFile(files, "holdings")
  if (file === undefined) return undefined
  return yield* parseHoldings(file.bytes).pipe(
    Effect.flatMap(checkHoldings),
    Effect.mapError((error) =>
      cannotRead(file, error._tag === "InvalidRiskOption" ? `It ${error.reason}.` : error.message)
    )
  )
})

export const readOutsideData = Effect.fnUntraced(function* (files: ReadonlyArray<LoadedFile>, options: ReadOptions) {
  const inputs: Inputs = {}
  for (const key of Record.keys(inputFields)) {
    const file = yield* onlyFile(files, key)
    if (file === undefined) continue
    const data = yield* Effect.mapError(parseOutsideData(key, file.bytes, options), (error) =>
      error._tag === "AmbiguousFormat" && error.option === "dateOrder"
        ? blame(file)(error)
        : cannotRead(file, explainOutsideError(error))
    )
    Object.assign(inputs, { [key]: data })
  }
  return inputs
})
