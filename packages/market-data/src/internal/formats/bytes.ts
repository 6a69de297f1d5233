import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

export const concatenate = (chunks: ReadonlyArray<Uint8Array>): Uint8Array => {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0))
  let offset = 0
  for (const chunk of chunks) {
    whole.set(chunk, offset)
    offset += chunk.length
  }
  return whole
}

/** Whether the bytes start with a signature, given as one character a byte. */
export const startsWith = (bytes: Uint8Array, signature: string): boolean =>
  [...signature].every((character, i) => bytes[i] === character.charCodeAt(0))

/** Views of the bytes in pieces of at most `size`. */
export const chunksOf = (bytes: Uint8Array, size: number): Array<Uint8Array> =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size))

/** Gathers a stream of unknown length, and fails as soon as it has given more than `most` bytes. */
export const gather = Effect.fnUntraced(function* <E, Excess>(
  stream: Stream.Stream<Uint8Array, E>,
  most: number,
  excess: () => Excess
) {
  const chunks: Array<Uint8Array> = []
  let size = 0
  yield* Stream.runForEach(stream, (chunk) => {
    size += chunk.length
    chunks.push(chunk)
    return size > most ? Effect.fail(excess()) : Effect.void
  })
  return concatenate(chunks)
})
