/** What the page shows below its controls: progress, a problem or the report. */
import type { Choice, Problem } from "./messages.js"

/** The element of `page.html` with this id. */
export const element = <Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind => {
  const found = document.getElementById(id)
  if (found instanceof kind) return found
  throw new Error(`The page has no ${kind.name} with the id ${id}.`)
}

/** A new element that holds some text. Nothing from a file is ever parsed as markup. */
const withText = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text: string): HTMLElementTagNameMap[Tag] =>
  Object.assign(document.createElement(tag), { textContent: text })

const status = element("status", HTMLElement)
const bar = element("bar", HTMLProgressElement)
const frame = element("report", HTMLIFrameElement)
const save = element("save", HTMLAnchorElement)

/** A longer list is left to the control that holds it. */
const MOST_BUTTONS = 60

/** The style sheet shows the parts that belong to each state. */
const enter = (state: "working" | "problem" | "done", text: string): void => {
  document.body.dataset.state = state
  status.textContent = text
}

export const showProgress = (text: string, share?: number): void => {
  enter("working", text)
  if (share === undefined) bar.removeAttribute("value")
  else bar.value = share
}

export const showProblem = ({ text, choices, notes = [] }: Problem, onChoice: (choice: Choice) => void): void => {
  enter("problem", "")
  frame.removeAttribute("srcdoc")
  element("question", HTMLElement).textContent = text
  const buttons = choices
    .slice(0, MOST_BUTTONS)
    .map((choice) => Object.assign(withText("button", choice.label), { onclick: () => onChoice(choice) }))
  const rest = choices.length > MOST_BUTTONS ? ["The controls above offer the rest."] : []
  element("choices", HTMLElement).replaceChildren(...buttons, ...rest)
  element("notes", HTMLElement).replaceChildren(...notes.map((note) => withText("li", note)))
}

/** The frame is as tall as the report, so that the page scrolls as one. */
const fitFrame = (): void => {
  frame.style.height = `${Math.ceil(frame.contentDocument?.documentElement.getBoundingClientRect().height ?? 0)}px`
}

export const watchFrame = (): void => {
  frame.addEventListener("load", fitFrame)
  addEventListener("resize", fitFrame)
  element("print", HTMLButtonElement).addEventListener("click", () => frame.contentWindow?.print())
}

/** Tells of each document that the frame comes to hold. */
export const onReportLoad = (listener: (report: Document) => void): void =>
  frame.addEventListener("load", () => frame.contentDocument && listener(frame.contentDocument))

export const showReport = (html: string, fileName: string): void => {
  enter("done", "Done.")
  frame.srcdoc = html
  URL.revokeObjectURL(save.href)
  save.href = URL.createObjectURL(new Blob([html], { type: "text/html" }))
  save.download = `${fileName.replace(/(?<=.)\.[^.]*$/, "")}-report.html`
}
