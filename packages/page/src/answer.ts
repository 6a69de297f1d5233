/** From the files and the form's settings to a report. */
import { readAssetNames, readHeldAssets } from "@effect-garch/batch/inputs/assets"
import { checkHoldings } from "@effect-garch/batch/inputs/held"
import * as Progress from "@effect-garch/executor/Progress"
import { stem, withNames } from "@effect-garch/market-data/fileNames"
import { guessRole } from "@effect-garch/market-data/guessRole"
import { fromWeights, type Holdings } from "@effect-garch/market-data/holdings"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { quote } from "@effect-garch/portfolio/errors"
import type { ReportConfig } from "@effect-garch/report/analysis/ReportConfig"
import { rivalOf } from "@effect-garch/report/analysis/recentBacktest"
import { report, reportPortfolio } from "@effect-garch/report/report"
import * as Effect from "effect/Effect"
import { type Outcome, type Pair, type Request, roleLabels, type Update } from "./messages.js"
import { controls, readOptionsOf, reportConfigOf, takesNumber, withLabels } from "./options.js"
import { problemOf, refuse } from "./problems.js"
import { fileSystemOf, type LoadedFile, load, openTable, readHoldings, readOutsideData } from "./readFiles.js"
import { decide, type Subject } from "./subject.js"
import { amountText, plainText, readTyped, readTypedWeights } from "./typedNumbers.js"

/** What a report of either kind is made from. */
interface Job {
  readonly request: Request
  /** The names of the files of prices or returns. */
  readonly names: ReadonlyArray<string>
  readonly holdings: Holdings | undefined
  readonly options: ReadOptions
  readonly config: ReportConfig
  /** Is told how the files were read, once they have been. */
  readonly onRead: (notes: ReadonlyArray<string>) => void
}

const numberExamples: Readonly<Record<string, string | undefined>> = {
  position: "250000, 1.5m or -20k",
  level: "0.01 or 1%"
}

/** The settings, with each typed number written as the library reads it. A number with two readings is a question. */
const withPlainNumbers = Effect.fnUntraced(function* ({ settings, locale }: Request) {
  const plain = { ...settings }
  for (const { key, label } of [...controls.values()].filter(takesNumber)) {
    const text = settings[key]
    if (text === undefined) continue
    const readings = readTyped(key, text, locale)
    if (readings.length === 0)
      return yield* refuse(`“${label}” must be a number such as ${numberExamples[key] ?? 2}, but is ${quote(text)}.`)
    if (readings.length > 1) {
      const choices = readings.map((value) => ({ control: key, value: plainText(value), label: amountText(value) }))
      return yield* refuse(`${quote(text)} under “${label}” can be read in two ways. Which do you mean?`, choices)
    }
    plain[key] = String(readings[0])
  }
  return plain
})

const typedHoldings = Effect.fnUntraced(function* (typed: ReadonlyArray<Pair>) {
  const weights = readTypedWeights(typed.map(([, text]) => text))
  const faulty = typed.find((_, i) => Number.isNaN(weights[i]))
  if (faulty) {
    const [name, text] = faulty.map(quote)
    return yield* refuse(
      `The weight of ${name} must be like 40% or 0.4, but is ${text}. For shares or amounts of money, add a file of holdings.`
    )
  }
  const given = typed.flatMap(([name], i) => (weights[i] === undefined ? [] : [[name, weights[i]] as const]))
  if (given.length === 0) return yield* refuse("Type a weight for each asset that you hold, such as 40%.")
  return yield* checkHoldings(fromWeights(given))
})

/** What a user may not expect of a report, or of an error. */
const notes = {
  several: "Several files of prices are read as one portfolio. To see one alone, remove the others.",
  equal: "The assets have equal weights.",
  notHeld: "The files that the holdings do not name were left out.",
  scaled: "The holdings were scaled to the “Position”. Clear it to use their own value.",
  unused: "The holdings were not used, since one “Column” is chosen."
}

const reportOnPortfolio = Effect.fnUntraced(function* (job: Job, column: string | undefined) {
  const { request, names, holdings, config } = job
  const options = { ...job.options, column }
  const { weights } = request.settings
  const isTyped = holdings === undefined && weights === "typed"
  if (isTyped) {
    const assets = yield* readAssetNames(names, options)
    const shown = request.typedWeights.map(([name]) => name)
    if (JSON.stringify(assets) !== JSON.stringify(shown)) return { _tag: "Assets", names: assets } satisfies Outcome
  }
  const rule = weights === "minimum-variance" ? weights : "equal"
  const given = isTyped ? yield* typedHoldings(request.typedWeights) : (holdings ?? rule)
  const { assets, held, assumptions } = yield* readHeldAssets(names, options, given)
  job.onRead([...(names.length > 1 ? [notes.several] : []), ...assumptions])
  const title = request.title ?? (names.length === 1 ? `Portfolio from ${names[0]}` : undefined)
  const { html } = yield* reportPortfolio(assets, { ...config, ...held, title, assumptions })
  const note = [
    given === "equal" && notes.equal,
    holdings && assets.length < names.length && notes.notHeld,
    held.holdings && config.position !== undefined && notes.scaled
  ]
    .filter(Boolean)
    .join(" ")
  const name = names.length === 1 ? stem(names[0]) : "portfolio"
  return { _tag: "Report", html, name, note } satisfies Outcome
})

const reportOnSeries = Effect.fnUntraced(function* (job: Job, subject: Extract<Subject, { _tag: "Series" }>) {
  const { request, names, holdings, config } = job
  const series = yield* subject.column.series
  job.onRead([...series.assumptions, ...series.warnings.map(({ message }) => message)])
  const { html } = yield* report(withNames(series, names[0], subject.column.name, subject.isChosen), {
    ...config,
    units: config.position === undefined ? undefined : config.units,
    title: request.title ?? `${names[0]}: ${subject.name}`
  })
  const note = holdings && notes.unused
  return { _tag: "Report", html, name: stem(names[0]), note } satisfies Outcome
})

/** A report may run several backtests, and each counts its refits from 0. */
const progressTo = (tell: (update: Update) => void) => {
  let backtests = 0
  return Progress.layer(({ done, total, unit }) =>
    Effect.sync(() => {
      const isBacktest = unit === "refits"
      if (isBacktest && done === 0) backtests++
      const task = !isBacktest ? "Fitting" : backtests > 1 ? `Backtest ${backtests}` : "Backtesting"
      if (total !== null) tell({ _tag: "Progress", text: `${task}: ${done} of ${total} ${unit}`, share: done / total })
    })
  )
}

const rolesOf = (files: ReadonlyArray<LoadedFile>): Effect.Effect<Outcome> =>
  Effect.map(
    Effect.forEach(files, ({ name, bytes, role }) => (role ? Effect.succeed(role) : guessRole(name, bytes))),
    (roles) => ({ _tag: "Roles", roles })
  )

const noPrices = `Add a file of prices or returns. If one of these files has them, choose “${roleLabels.prices}” beside its name.`

/** Never fails: an error becomes a `Problem`. */
export const answer = (request: Request, tell: (update: Update) => void): Effect.Effect<Outcome> => {
  let reading: ReadonlyArray<string> = []
  const onRead = (read: ReadonlyArray<string>): void => {
    reading = read
    tell({ _tag: "Progress", text: "Fitting and forecasting" })
  }
  return Effect.gen(function* () {
    const files = yield* Effect.forEach(request.files, load)
    if (files.some(({ role }) => role === undefined)) return yield* rolesOf(files)
    const prices = files.filter(({ role }) => role === "prices")
    if (prices.length === 0) return yield* refuse(noPrices)

    const settings = yield* withPlainNumbers(request)
    const { fit = {}, ...risk } = reportConfigOf(settings)
    const options = { ...readOptionsOf(settings), ...columnsToRead(fit, rivalOf(fit).fit) }
    const tables = yield* Effect.forEach(prices, (file) => openTable(file, options))
    const holdings = yield* readHoldings(files)
    const { subject, offer } = decide(tables, settings, holdings !== undefined)
    tell({ _tag: "Offer", ...offer })
    if (subject._tag === "Undecided")
      return yield* refuse("The file holds several series. Which do you want?", subject.choices)

    const config = { ...risk, fit: { ...fit, ...(yield* readOutsideData(files, options)) } }
    const job = { request, names: prices.map(({ name }) => name), holdings, options, config, onRead }
    if (subject._tag === "Series") return yield* reportOnSeries(job, subject)
    return yield* Effect.provide(reportOnPortfolio(job, subject.column), fileSystemOf(prices))
  }).pipe(
    Effect.provide(progressTo(tell)),
    Effect.catchAll((error) => {
      const { text, choices } = problemOf(error)
      return Effect.succeed({
        _tag: "Problem",
        text: withLabels(text),
        choices,
        notes: reading.map(withLabels)
      } as const)
    })
  )
}
