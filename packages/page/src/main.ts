/** The page's entry point: a new file or setting starts a calculation, and its messages go to the view. */
import { Calculator } from "./Calculator.js"
import { choose, forgetFile, form, readSettings, showColumns } from "./form.js"
import type { Choice } from "./messages.js"
import { element, onReportLoad, showProblem, showProgress, showReport, watchFrame } from "./view.js"

const picker = element("file", HTMLInputElement)
let file: File | undefined

const calculator = new Calculator(JSON.parse(element("worker", HTMLScriptElement).text), (message) => {
  if (message._tag === "Columns") showColumns(message.names, message.chosen)
  else if (message._tag === "Progress") showProgress(message.text, message.share)
  else if (message._tag === "Problem") showProblem(message, takeChoice)
  else showReport(message.html, file?.name ?? "")
})

const calculate = (): void => {
  if (file === undefined) return
  showProgress("Reading the file")
  calculator.run({ file, settings: readSettings() })
}

const takeChoice = (choice: Choice): void => {
  choose(choice)
  calculate()
}

const open = (files: FileList | null | undefined): void => {
  if (!files?.length) return
  file = files[0]
  element("name", HTMLElement).textContent =
    files.length > 1 ? `${file.name} (the first of ${files.length})` : file.name
  forgetFile()
  calculate()
}

/** A browser would otherwise leave the page to show the file. */
const acceptDrops = (target: Document): void => {
  target.addEventListener("dragover", (event) => event.preventDefault())
  target.addEventListener("drop", (event) => {
    event.preventDefault()
    open(event.dataTransfer?.files)
  })
}

watchFrame()
acceptDrops(document)
onReportLoad(acceptDrops)
form.addEventListener("change", calculate)
picker.addEventListener("change", () => {
  open(picker.files)
  // The same file can then be chosen again, after it has been edited.
  picker.value = ""
})
element("stop", HTMLButtonElement).addEventListener("click", () => {
  calculator.stop()
  showProblem({ text: "Stopped. Change a setting or choose a file to start again.", choices: [] }, takeChoice)
})
