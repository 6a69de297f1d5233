import type { Comparison, Evaluation } from "@effect-garch/forecast/Evaluation"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Analysis } from "../analysis/analyze.js"
import { fails } from "../analysis/verdict.js"
import { detailed, type Html, note, section, table, unbroken } from "../html/blocks.js"
import * as Text from "../text/Text.js"

type Test = Comparison["qlike"]

const judgement = (subject: string, test: Test, rival: string): string => {
  if (test.difference === 0) return `For ${subject}, the two did equally well.`
  const winner = test.difference < 0 ? "this model" : rival
  return `For ${subject}, ${winner} did better, ${fails(test) ? "by more than chance would explain" : "but that may be chance"}.`
}

/** Only a report with a backtest has this section. */
export const comparisonSection = ({ backtest, wording, fit, regressors }: Analysis): Html | false => {
  if ("reason" in backtest) return false
  const rival = backtest.comparisons?.[0]
  if (rival === undefined)
    return section("Out of sample", "The rival model could not be backtested on these returns.", null)
  const { name, dieboldMariano: tests, refits } = rival
  const row = (label: Html, cell: (evaluation: Evaluation) => string, test?: Test) => [
    label,
    cell(backtest.evaluation),
    cell(rival.evaluation),
    test && Text.pValue(test.pValue)
  ]
  const isRecommended = methodOf(fit).choosesFromData
  return section(
    `Out of sample, against ${name}`,
    Text.sentences(
      `The same backtest was run on ${name}, ${isRecommended ? "the default model" : "the model that is recommended for forecasts"}.`,
      !isRecommended &&
        regressors?.range &&
        !fit.model.regressors?.includes("range") &&
        "Unlike this model, it also uses the range from each period's high to its low.",
      judgement("volatility", tests.qlike, name),
      judgement("the value at risk", tests.quantileLoss, name)
    ),
    table([
      ["", "This model", name, unbroken("p-value")],
      row(detailed("QLIKE", "of the volatility"), ({ qlike }) => qlike.toFixed(4), tests.qlike),
      row(
        detailed("Quantile loss", "of the value at risk"),
        (each) => Text.significant(each.quantileLoss),
        tests.quantileLoss
      ),
      row(detailed("Breaches", `against ${Text.level(backtest.level)}`), ({ breachRate }) =>
        Text.percent(breachRate, 2)
      )
    ]),
    note(
      Text.sentences(
        `Lower losses are better. The p-values are of Diebold-Mariano tests over ${wording.periods(tests.days)}.`,
        refits.failed > 0 && `Of the rival's ${Text.count(refits.total)} refits, ${Text.count(refits.failed)} failed.`
      )
    )
  )
}
