/** Text summaries and the HTML report. */

export { PortfolioReportConfig, ReportConfig } from "./analysis/ReportConfig.js"
export {
  type PortfolioReport,
  type PortfolioReportError,
  type Report,
  type ReportError,
  report,
  reportPortfolio
} from "./report.js"
export { summarizeBacktest } from "./text/summarizeBacktest.js"
export { summarizeFit } from "./text/summarizeFit.js"
export { summarizeForecast } from "./text/summarizeForecast.js"
export { summarizePortfolioBacktest, summarizePortfolioForecast } from "./text/summarizePortfolio.js"
