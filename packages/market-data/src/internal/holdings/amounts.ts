/** The numbers in a table of holdings: their decimal mark, the totals among them, and whether weights are in percent. */
import * as Either from "effect/Either"
import { parseNumber } from "../cells/numberText.js"
import { quote } from "../wording.js"
import type { HoldingsTable } from "./findHoldings.js"
import { saysPercent, saysTotal } from "./headers.js"

export interface Amounts {
  /** In the table's order, without its totals. A short line is negative. */
  readonly lines: ReadonlyArray<{
    readonly name: string
    readonly amount: number
    /** The market value, where the table gives it beside a weight or a number of shares. */
    readonly value: number | undefined
    /** Whether the line reads as cash. It may still be a ticker. */
    readonly mayBeCash: boolean
  }>
  /** What was inferred, in sentences for the user. */
  readonly assumptions: ReadonlyArray<string>
}

type Line = HoldingsTable["lines"][number] & { readonly amount: number }

const sumOf = (lines: ReadonlyArray<{ readonly amount: number }>): number =>
  lines.reduce((sum, { amount }) => sum + amount, 0)

/** Rounded amounts miss their total by up to this share. */
const ROUNDING = 0.02
const isNear = (value: number, target: number): boolean =>
  Math.abs(value - target) <= ROUNDING * Math.abs(target) + 1e-9

/** Weights never reach a thousand, so a comma in one is its decimal mark. */
const markOf = ({ lines, measure = "weight" }: HoldingsTable) => {
  const needsComma = (text: string) =>
    measure === "weight" ? /,\d+\D*$/.test(text) : Number.isNaN(parseNumber(text, "point"))
  const valueNeedsComma = (text?: string) => text !== undefined && Number.isNaN(parseNumber(text, "point"))
  return lines.some(({ written, writtenValue }) => needsComma(written) || valueNeedsComma(writtenValue))
    ? "comma"
    : "point"
}

/** Between semicolons either mark is usual, so 1.200 is in doubt unless another number shows which one is decimal. */
const findDoubtful = ({ lines, measure = "weight", hasSemicolons }: HoldingsTable) => {
  const readings = (text: string) => [parseNumber(text, "point"), parseNumber(text, "comma")]
  const showsMark = lines.some(({ written, writtenValue = "0" }) =>
    [written, writtenValue].flatMap(readings).some(Number.isNaN)
  )
  if (!hasSemicolons || measure === "weight" || showsMark) return undefined
  return lines.find(({ written }) => new Set(readings(written)).size > 1)
}

/** A total has no name or says so, and is the sum of the other lines, or of those since the last total. SUM is a ticker too. */
const withoutTotals = (lines: ReadonlyArray<Line>): Array<Line> => {
  const mayBeTotal = ({ name }: Line) => name === "" || saysTotal(name)
  const kept: Array<Line> = []
  let groupStart = 0
  for (const line of lines) {
    const groups = mayBeTotal(line) ? [kept, kept.slice(groupStart), lines.filter((other) => !mayBeTotal(other))] : []
    const fewest = line.name === "SUM" ? 2 : 1
    if (groups.some((group) => group.length >= fewest && isNear(sumOf(group), line.amount))) groupStart = kept.length
    else kept.push(line)
  }
  return kept
}

/** No ordinary weight is larger, even with leverage. */
const LARGEST_WEIGHT = 5

/** What stands for the whole portfolio among weights without a percent sign: 1 or 100. */
const wholeOf = ({ title, measure }: HoldingsTable, lines: ReadonlyArray<Line>): Either.Either<number, string> => {
  const sum = sumOf(lines)
  if (saysPercent(title)) return Either.right(isNear(sum, 1) ? 1 : 100)
  if (measure === "weight") return Either.right(isNear(sum, 100) ? 100 : 1)
  const areWhole = lines.every(({ amount }) => Number.isInteger(amount))
  if (!areWhole && isNear(sum, 100)) return Either.right(100)
  const largest = lines.reduce((top, { amount }) => Math.max(top, Math.abs(amount)), 0)
  return largest > LARGEST_WEIGHT || (areWhole && largest > 1 && sum !== 0 && sum !== 1)
    ? Either.left("No header says that its numbers are weights, and they could be numbers of shares")
    : Either.right(1)
}

/**
 * Whether weights are no shares of one whole, to judge by the market values beside them. Brokers give percentages of each
 * account, or of each side, and may leave out a short line's sign.
 */
export const contradictValues = ({ lines }: Amounts): boolean => {
  const valued = lines.flatMap(({ amount, value }) => (value === undefined || amount === 0 ? [] : { amount, value }))
  if (valued.some(({ amount, value }) => amount * value < 0)) return true
  const gross = (key: "amount" | "value") => valued.reduce((sum, line) => sum + Math.abs(line[key]), 0)
  const [weights, values] = [gross("amount"), gross("value")]
  const misfit = valued.reduce((sum, { amount, value }) => sum + Math.abs(amount / weights - value / values), 0)
  return misfit > ROUNDING && !isNear(sumOf(lines), 1)
}

/** The amounts, or why they cannot be read. */
export const readAmounts = (table: HoldingsTable): Either.Either<Amounts, string> =>
  Either.gen(function* () {
    const doubtful = findDoubtful(table)
    if (doubtful) {
      const fault =
        "may have a decimal mark or a separator of thousands. Write it without the latter, or with two decimals"
      return yield* Either.left(`The number ${quote(doubtful.written)} at ${doubtful.place} ${fault}`)
    }
    const mark = markOf(table)
    const hasSign = ({ written }: { readonly written: string }) => /[%％]/.test(written)
    const read = (text: string, isShort: boolean) =>
      isShort ? -Math.abs(parseNumber(text, mark)) : parseNumber(text, mark)
    const all = table.lines.map((line) => ({ ...line, amount: read(line.written, line.isShort) }))
    const lines = withoutTotals(all)
    const faulty = lines.find(({ name, amount }) => name === "" || Number.isNaN(amount))
    if (faulty) {
      const fault = faulty.name === "" ? "has no name" : "has another decimal mark than the rest"
      return yield* Either.left(`The number ${quote(faulty.written)} at ${faulty.place} ${fault}`)
    }
    const bare = lines.filter((line) => !hasSign(line))
    const whole = (table.measure ?? "weight") === "weight" ? yield* wholeOf(table, bare) : 1
    const isInferred = bare.length > 0 && saysPercent(table.title) !== (whole === 100)
    return {
      lines: lines.map((line) => ({
        name: line.name,
        amount: line.amount / (hasSign(line) ? 100 : whole),
        value: line.writtenValue === undefined ? undefined : read(line.writtenValue, line.isShort || line.amount < 0),
        mayBeCash: line.mayBeCash
      })),
      assumptions: [
        ...(table.measure === "shares"
          ? [`Took ${quote(table.title)} for numbers of shares, valued at the last prices.`]
          : []),
        ...(table.measure === "value" ? [`Took ${quote(table.title)} for market values.`] : []),
        ...(isInferred
          ? [`Took the weights for ${whole === 1 ? "fractions" : "percentages"}, since they sum to ${whole}.`]
          : []),
        ...all
          .filter((line) => !lines.includes(line))
          .map(
            ({ place }) =>
              `Left out the total at ${place} of the ${(table.measure ?? "weight") === "weight" ? "weights" : "holdings"}.`
          )
      ]
    }
  })
