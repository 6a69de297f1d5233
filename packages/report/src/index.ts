/** Text summaries and the HTML report. */

export { PortfolioReportConfig } from "./PortfolioReportConfig.js"
export { ReportConfig } from "./ReportConfig.js"
export { type Report, type ReportError, report } from "./report.js"
export { type PortfolioReport, type PortfolioReportError, reportPortfolio } from "./reportPortfolio.js"
export { summarizeBacktest } from "./summarizeBacktest.js"
export { summarizeFit } from "./summarizeFit.js"
export { summarizeForecast } from "./summarizeForecast.js"
export { summarizePortfolioBacktest, summarizePortfolioForecast } from "./summarizePortfolio.js"
