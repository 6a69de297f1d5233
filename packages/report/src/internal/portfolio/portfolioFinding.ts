/** What a portfolio's page leads with. */
import { positionText } from "../../describePosition.js"
import { describeUnits } from "../../summarizePortfolio.js"
import * as Text from "../../Text.js"
import { type Finding, nextPeriod, riskFinding, standing } from "../finding.js"
import { verdictOf } from "../verdict.js"
import type { PortfolioAnalysis } from "./analyzePortfolio.js"

export const portfolioFinding = (analysis: PortfolioAnalysis): Finding => {
  const { forecast, usualVolatility, wording } = analysis
  const { amount } = wording
  const { volatility, annualizedVolatility } = forecast.steps[0]
  const { sentence, figures } = riskFinding(forecast.risk[0], wording)
  const ratio = volatility / usualVolatility
  return {
    headline: `The portfolio's volatility is ${standing(ratio)} its usual level`,
    outlook:
      `For ${nextPeriod(analysis)}, the forecast volatility is ${amount(volatility)}. That is ` +
      `${Text.significant(ratio, 2)} times the usual ${amount(usualVolatility)} of these weights. ${sentence}`,
    figures: [
      { name: "Volatility", value: amount(volatility), note: `${amount(annualizedVolatility)} annualised` },
      ...figures
    ],
    units:
      describeUnits(forecast.portfolio) +
      (forecast.position ? ` Money is for ${positionText(forecast.position)}.` : ""),
    verdict: verdictOf(analysis)
  }
}
