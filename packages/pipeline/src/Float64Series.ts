import * as Schema from "effect/Schema"

const allFinite = (values: ArrayLike<unknown>): boolean => {
  for (let t = 0; t < values.length; t++) if (!Number.isFinite(values[t])) return false
  return true
}

const finite = { noNaN: true, noDefaultInfinity: true }

/** A `Float64Array` that is a list of numbers in JSON. One loop checks it, where `Schema.Array` would parse each entry. */
export const Float64Series = Schema.transform(
  Schema.declare((input): input is ReadonlyArray<number> => Array.isArray(input) && allFinite(input), {
    identifier: "a list of finite numbers",
    jsonSchema: { type: "array", items: { type: "number" } }
  }),
  Schema.declare((input): input is Float64Array => input instanceof Float64Array, {
    identifier: "Float64Array",
    arbitrary: () => (fc) => fc.float64Array(finite),
    equivalence: () => (left, right) => left.length === right.length && left.every((value, t) => value === right[t])
  }),
  { decode: (values) => new Float64Array(values), encode: (values) => Array.from(values) }
)
