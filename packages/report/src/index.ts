/** Text summaries and the HTML report. */
export { summarizeFit } from "./summarizeFit.js"
