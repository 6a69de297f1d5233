/** Text summaries and the HTML report. */

export { ReportConfig } from "./ReportConfig.js"
export { type Report, type ReportError, report } from "./report.js"
export { summarizeBacktest } from "./summarizeBacktest.js"
export { summarizeFit } from "./summarizeFit.js"
export { summarizeForecast } from "./summarizeForecast.js"
