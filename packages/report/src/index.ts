/** Text summaries and the HTML report. */

export { summarizeBacktest } from "./summarizeBacktest.js"
export { summarizeFit } from "./summarizeFit.js"
export { summarizeForecast } from "./summarizeForecast.js"
