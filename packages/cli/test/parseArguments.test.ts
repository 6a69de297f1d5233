import { option } from "@effect-garch/support/declarations"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { describe, expect, it } from "vitest"
import { parseArguments } from "../src/Command.js"
import * as Flag from "../src/Flag.js"

const flags = {
  json: Flag.boolean(""),
  column: Flag.text("NAME", ""),
  mu: Flag.number("X", ""),
  p: Flag.integer("N", ""),
  maxPersistence: Flag.number("X", ""),
  mean: Flag.choice(["constant", "zero"], ""),
  alpha: Flag.list(Flag.number("X", "")),
  ...Flag.fromFields({
    missing: option(Schema.Array(Schema.String), { help: "" }),
    fix: option(Schema.Record({ key: Schema.String, value: Schema.Number }), { help: "", commas: true }),
    pool: option(Schema.Union(Schema.Literal("standard"), Schema.Array(Schema.String)), { help: "", commas: true }),
    presample: option(Schema.Union(Schema.Literal("backcast"), Schema.Positive), { help: "" }),
    targetVariance: option(Schema.Boolean, { help: "" }),
    events: option(Schema.Array(Schema.Number), { help: "", file: true })
  })
}

const parse = (line, syntax = { operands: "FILE" }) =>
  parseArguments({ ...syntax, flags }, line.split(" ").filter(Boolean))
const accepted = (line, syntax?) => Either.getOrThrow(parse(line, syntax))
const refusal = (line, syntax?) => Either.getOrThrow(Either.flip(parse(line, syntax))).message

describe("parseArguments", () => {
  it.each([
    ["a.csv", {}],
    ["--json a.csv --p 2", { json: true, p: 2 }],
    ["--mu -0.5 a.csv", { mu: -0.5 }],
    ["a.csv --mu=-1e-3 --column=a=b", { mu: -0.001, column: "a=b" }],
    ["a.csv --column=--odd", { column: "--odd" }],
    ["a.csv --max-persistence .99", { maxPersistence: 0.99 }],
    ["a.csv --alpha -0.1,0.2 --alpha 0.3", { alpha: [-0.1, 0.2, 0.3] }],
    ["a.csv --missing 0,0 --missing -", { missing: ["0,0", "-"] }],
    ["a.csv --fix alpha=0.1,mu=-1 --fix beta=.8", { fix: { alpha: 0.1, mu: -1, beta: 0.8 } }],
    ["a.csv --pool standard", { pool: "standard" }],
    ["a.csv --pool t:4,skew-t:7,-0.2", { pool: ["t:4", "skew-t:7,-0.2"] }],
    ["a.csv --presample 2", { presample: 2 }],
    ["--target-variance a.csv --events 1,2.csv", { targetVariance: true, events: "1,2.csv" }],
    ["a.csv --p 2 --p 2", { p: 2 }]
  ])("reads %s", (line, values) => {
    expect(accepted(line)).toStrictEqual({ flags: values, operands: ["a.csv"] })
  })

  it("takes - and all that follows -- as operands", () => {
    expect(accepted("- -- --json", { operands: "FILE..." })).toEqual({ flags: {}, operands: ["-", "--json"] })
    expect(accepted("", { operands: "[NAME]" }).operands).toEqual([])
  })

  it.each([
    ["a.csv --colum x", "Unknown flag --colum. Did you mean --column?"],
    ["a.csv --maxPersistence=1", "Unknown flag --maxPersistence. Did you mean --max-persistence?"],
    ["a.csv -p 2", "Unknown flag -p. Did you mean --p?"],
    ["a.csv -json", "Unknown flag -json. Did you mean --json?"],
    ["a.csv --constructor", "Unknown flag --constructor."],
    ["a.csv --z", "Unknown flag --z."],
    ["a.csv --column", "--column needs a value: NAME."],
    ["a.csv --column --json", "--column needs a value: NAME."],
    ["a.csv --json=false", "--json takes no value."],
    ["a.csv --p 1.5", '--p must be a whole number, but is "1.5".'],
    ["a.csv --mu=", '--mu must be a number, but is "".'],
    ["a.csv --mu 0x10", '--mu must be a number, but is "0x10".'],
    ["a.csv --mu 1e999", '--mu must be a number, but is "1e999".'],
    ["a.csv --alpha 0.1,,0.2", '--alpha must be a number, but is "".'],
    ["a.csv --mean none", '--mean must be one of constant, zero, but is "none".'],
    ["a.csv --fix alpha", '--fix must be NAME=VALUE, but is "alpha".'],
    ["a.csv --fix alpha=x", '--fix "alpha" must be a number, but is "x".'],
    ["a.csv --fix mu=0 --fix mu=1", '--fix gives "mu" more than once.'],
    ["a.csv --p 1 --p 2", "--p is given more than once."],
    ["--json", "Missing FILE. Give a path, or - for standard input."],
    ["a.csv b.csv", 'Unexpected argument "b.csv": this command takes one FILE.']
  ])("refuses %s", (line, message) => {
    expect(refusal(line)).toBe(message)
  })

  it("refuses an operand where a command has none", () => {
    expect(refusal("a.csv", {})).toBe('Unexpected argument "a.csv": this command takes only flags.')
  })
})
