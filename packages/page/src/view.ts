/** What the page shows below its controls: progress, a problem or the report. */
import { element, withText } from "./element.js"
import { clearFrame, fillFrame } from "./frame.js"
import type { Choice, Problem } from "./messages.js"

const status = element("status", HTMLElement)
const bar = element("bar", HTMLProgressElement)
const save = element("save", HTMLAnchorElement)

/** A longer list is left to the control that holds it. */
const MOST_BUTTONS = 60

/** The style sheet shows the parts that belong to each state. */
const enter = (state: "empty" | "working" | "problem" | "done", text: string): void => {
  document.body.dataset.state = state
  status.textContent = text
}

export const showEmpty = (): void => enter("empty", "")

export const showProgress = (text: string, share?: number): void => {
  enter("working", text)
  if (share === undefined) bar.removeAttribute("value")
  else bar.value = share
}

export const showProblem = ({ text, choices, notes = [] }: Problem, onChoice: (choice: Choice) => void): void => {
  enter("problem", "")
  clearFrame()
  element("question", HTMLElement).textContent = text
  const buttons = choices
    .slice(0, MOST_BUTTONS)
    .map((choice) => Object.assign(withText("button", choice.label), { onclick: () => onChoice(choice) }))
  const rest = choices.length > MOST_BUTTONS ? ["The controls above offer the rest."] : []
  element("choices", HTMLElement).replaceChildren(...buttons, ...rest)
  element("notes", HTMLElement).replaceChildren(...notes.map((note) => withText("li", note)))
}

export const showReport = (html: string, name: string, note = ""): void => {
  enter("done", `Done. ${note}`.trim())
  fillFrame(html)
  URL.revokeObjectURL(save.href)
  save.href = URL.createObjectURL(new Blob([html], { type: "text/html" }))
  save.download = `${name}-report.html`
}
