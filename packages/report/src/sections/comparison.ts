import type { Comparison, Evaluation } from "@effect-garch/forecast/Evaluation"
import type { Analysis } from "../analysis/analyze.js"
import { fails } from "../analysis/verdict.js"
import { detailed, type Html, note, type Section, section, table, unbroken } from "../html/blocks.js"
import * as Text from "../text/Text.js"

type Test = Comparison["qlike"]

const judgement = (subject: string, test: Test, rival: string): string => {
  if (test.difference === 0) return `For ${subject}, the two did equally well.`
  const winner = test.difference < 0 ? "this model" : rival
  return `For ${subject}, ${winner} did better, ${fails(test) ? "by more than chance would explain" : "but that may be chance"}.`
}

/** Only a report with a backtest and a rival has this section. */
export const comparisonSection = ({
  backtest,
  rival,
  wording
}: Pick<Analysis, "backtest" | "rival" | "wording">): Section | false => {
  if ("reason" in backtest || rival === null) return false
  if ("reason" in rival) return section("Comparison with another model", rival.reason, null)
  const { name, dieboldMariano: tests, refits, refitEvery } = rival
  const row = (label: Html, cell: (evaluation: Evaluation) => string, test?: Test) => [
    label,
    cell(rival.ownEvaluation),
    cell(rival.evaluation),
    test && Text.pValue(test.pValue)
  ]
  return section(
    `Comparison with the ${name} model`,
    Text.sentences(
      `The same backtest was run on the ${name} model, which is ${name === "auto" ? "recommended for forecasts" : "the default"}.`,
      refitEvery !== backtest.refitEvery && `To save time, it was refitted only every ${wording.periods(refitEvery)}.`,
      rival.ownEvaluation.days < backtest.evaluation.days &&
        `The comparison covers the last ${wording.periods(tests.days)}.`,
      rival.addsRange && "Unlike this model, it also uses the range from each period's high to its low.",
      judgement("volatility", tests.qlike, name),
      judgement("the VaR", tests.quantileLoss, name)
    ),
    table([
      ["", "This model", name, unbroken("p-value")],
      row(detailed("QLIKE", "of the volatility"), ({ qlike }) => qlike.toFixed(4), tests.qlike),
      row(detailed("Quantile loss", "of the VaR"), (each) => Text.significant(each.quantileLoss), tests.quantileLoss),
      row(detailed("Breaches", `against ${Text.level(backtest.level)}`), ({ breachRate }) =>
        Text.percent(breachRate, 2)
      )
    ]),
    note(
      Text.sentences(
        "QLIKE and the quantile loss measure the errors of the forecasts, so lower is better.",
        `The p-values are of Diebold-Mariano tests over ${wording.periods(tests.days)}.`,
        refits.failed > 0 && `Of the rival's ${Text.count(refits.total)} refits, ${Text.count(refits.failed)} failed.`
      )
    )
  )
}
