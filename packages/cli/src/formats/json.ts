/** Control characters that `JSON.stringify` lets through, and the marks that reorder text on a terminal. */
const unsafe = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g

const numbersPerPiece = 4096
const chunkLength = 65_536

/** Plain data as JSON on one line. */
export const formatJsonLine = (value: unknown): string =>
  JSON.stringify(value ?? null).replace(unsafe, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`)

const isNested = (value: unknown): value is object => typeof value === "object" && value !== null

const isNumbers = (value: unknown): value is Float64Array | Array<number> =>
  value instanceof Float64Array || (Array.isArray(value) && value.every((item) => typeof item === "number"))

function* pieces(value: unknown, indent: string): Generator<string> {
  if (isNumbers(value)) {
    yield "["
    for (let from = 0; from < value.length; from += numbersPerPiece) {
      yield (from > 0 ? "," : "") + JSON.stringify(Array.from(value.slice(from, from + numbersPerPiece))).slice(1, -1)
    }
    yield "]"
  } else if (isNested(value) && Object.keys(value).length > 0) {
    const isList = Array.isArray(value)
    const members = Object.entries(value).filter(([, item]) => isList || item !== undefined)
    yield isList ? "[" : "{"
    for (const [index, [key, item]] of members.entries()) {
      yield `${index > 0 ? "," : ""}\n${indent}  ${isList ? "" : `${formatJsonLine(key)}: `}`
      yield* pieces(item, `${indent}  `)
    }
    yield `\n${indent}${isList ? "]" : "}"}`
  } else {
    yield formatJsonLine(value)
  }
}

/**
 * Plain data as indented JSON, with each list of numbers on one line. It comes in chunks because the longest series
 * exceed the longest string.
 */
export function* jsonChunks(value: unknown): Generator<string> {
  let chunk = ""
  for (const piece of pieces(value, "")) {
    chunk += piece
    if (chunk.length < chunkLength) continue
    yield chunk
    chunk = ""
  }
  yield `${chunk}\n`
}
