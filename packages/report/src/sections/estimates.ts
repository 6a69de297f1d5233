import { groups } from "@effect-garch/garch-model/Coefficients"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import { shapeEntries } from "@effect-garch/inference/shapeEntries"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Record from "effect/Record"
import type { Analysis } from "../analysis/analyze.js"
import { detailed, facts, type Html, html, note, type Section, section, table, unbroken } from "../html/blocks.js"
import { describeEta } from "../text/describeEta.js"
import { describeSameDay } from "../text/describeSameDay.js"
import {
  describeChoice,
  describeCriteria,
  describeLikelihood,
  describeModel,
  describePrecision,
  describePresample,
  hasLongMemory,
  heavyTailMarks,
  longMemoryText,
  named,
  persistenceText
} from "../text/summarizeFit.js"
import * as Text from "../text/Text.js"

const meanings: Readonly<Record<string, string | undefined>> = {
  ...Record.map(groups, ({ meaning }) => meaning),
  shape: "of the likelihood",
  skew: "below 0, the left tail is heavier"
}

const withError = ({ estimate, standardError }: Coefficient, mark: string): Html =>
  detailed(
    unbroken(Text.significant(estimate)),
    unbroken(`(${standardError === null ? "none" : Text.significant(standardError, 2)})${mark}`)
  )

const range = ({ interval }: Coefficient): Html => {
  const ends = interval?.map((end) => unbroken(Text.significant(end, 3)))
  return ends ? html`${ends[0]} to ${ends[1]}` : html`none`
}

const estimates = (fit: FitResult): Html => {
  const { model, parameters, firstStep, confidence, covariance } = fit
  const withMean = model.mean === "constant"
  const own = [...named(parameters, withMean), ...shapeEntries(fit)]
  const first = new Map(!methodOf(fit).hasFirstStep ? [] : named(firstStep.parameters, withMean))
  const firstName = firstStep.likelihood.family === "gaussian" ? "Gaussian fit" : "First step"
  const marks = heavyTailMarks(fit)
  const isMarked = own.some((entry) => marks.own(...entry)) || [...first].some((entry) => marks.firstStep(...entry))
  const captions: typeof meanings = { ...meanings, ...VarianceModel.of(model).equation.meanings }
  const rows = own.map(([name, coefficient]) => {
    const rival = first.get(name)
    const label = detailed(name, captions[name.replace(/\d+$/, "")])
    return [
      label,
      withError(coefficient, marks.own(name, coefficient)),
      range(coefficient),
      ...(first.size > 0 ? [rival && withError(rival, marks.firstStep(name, rival))] : [])
    ]
  })
  const header = ["Parameter", "Estimate", `${Text.level(confidence)} interval`, ...(first.size > 0 ? [firstName] : [])]
  const lacksErrors = [...own, ...first].some(([, { standardError }]) => standardError === null)
  return html`${table([header, ...rows])}${note(
    Text.sentences(
      `Standard errors (${covariance.kind}) are in brackets.`,
      methodOf(fit).hasPrior && "They are those of the penalised fit, so they count the prior as knowledge.",
      lacksErrors && "There is none where it would not be valid, as on the edge of the allowed values.",
      model.fix && "A fixed value has none.",
      fit.interval && "The intervals of the variance's parameters are from the profile likelihood.",
      isMarked && marks.note
    )
  )}`
}

export const estimatesSection = ({ fit }: Analysis): Section => {
  const { model, likelihood } = fit
  return section(
    "Estimates",
    `${describeModel(model)}, by ${methodOf(fit).label}.`,
    estimates(fit),
    facts([
      ["Chose", describeChoice(fit)],
      ...Factors.describe(fit),
      ...describeSameDay(fit),
      ["Likelihood", describeLikelihood(likelihood)],
      ["Presample", describePresample(fit)],
      [
        "Persistence",
        `${persistenceText(fit)}; ${hasLongMemory(fit) ? longMemoryText : "shocks die out only if it is below 1"}`
      ],
      ["Precision", describePrecision(fit)],
      ["Scale eta", describeEta(fit)],
      ["Fit", describeCriteria(fit)]
    ])
  )
}
