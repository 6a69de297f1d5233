/** The page's entry point: a new file or setting starts a calculation, and its messages go to the view. */
import { Calculator } from "./Calculator.js"
import { element } from "./element.js"
import { addFiles, holdsSample, listedFiles, removeFiles, takeRoles } from "./fileList.js"
import * as Form from "./form.js"
import { clearFrame, onReportLoad, watchFrame } from "./frame.js"
import type { Choice, Outcome, Role, Update } from "./messages.js"
import { SAMPLE_TITLE, samplePortfolio, sampleStock } from "./sample.js"
import { showEmpty, showProblem, showProgress, showReport } from "./view.js"

const picker = element("file", HTMLInputElement)
const status = element("status", HTMLElement)

const receive = (message: Update | Outcome): void => {
  if (message._tag === "Offer") Form.showOffer(message)
  else if (message._tag === "Progress") showProgress(message.text, message.share)
  else if (message._tag === "Problem") showProblem(message, takeChoice)
  else if (message._tag === "Report") showReport(message.html, message.name, message.note)
  else if (message._tag === "Roles") {
    takeRoles(message.roles)
    onFilesChange()
  } else {
    Form.showAssets(message.names)
    calculate()
  }
}

const calculator = new Calculator(JSON.parse(element("worker", HTMLScriptElement).text), receive)

const calculate = (): void => {
  const files = listedFiles()
  if (files.length === 0) return
  showProgress(files.length > 1 ? "Reading the files" : "Reading the file")
  calculator.run({
    files,
    settings: Form.readSettings(),
    typedWeights: Form.readWeightFields(),
    locale: navigator.language,
    title: holdsSample() ? SAMPLE_TITLE : undefined
  })
}

const takeChoice = (choice: Choice): void => {
  Form.choose(choice)
  calculate()
  // The button that had the focus is gone.
  status.focus()
}

let previous = listedFiles()

/** Resets the controls that spoke of files which have changed, and starts again. */
const onFilesChange = (): void => {
  const current = listedFiles()
  const hasChanged = (wanted: Role): boolean => {
    const [before, after] = [previous, current].map((files) => files.filter(({ role }) => role === wanted))
    return before.length !== after.length || before.some(({ file }, i) => file !== after[i].file)
  }
  if (hasChanged("prices")) Form.forgetReading()
  if (hasChanged("prices") || hasChanged("holdings")) Form.forgetColumn()
  previous = current
  element("made-up", HTMLElement).hidden = !holdsSample()
  clearFrame()
  if (current.length > 0) calculate()
  else {
    calculator.stop()
    Form.forgetWeights()
    showEmpty()
  }
}

const open = (files: Iterable<File> | null | undefined, isSample = false): void => {
  const added = [...(files ?? [])]
  if (added.length === 0) return
  addFiles(added, isSample, onFilesChange)
  onFilesChange()
  // On a phone the outcome would appear below the screen.
  status.scrollIntoView({ block: "nearest" })
}

/** A browser would otherwise leave the page to show the file. */
const acceptDrops = (target: Document): void => {
  target.addEventListener("dragover", (event) => event.preventDefault())
  target.addEventListener("drop", (event) => {
    event.preventDefault()
    open(event.dataTransfer?.files)
  })
}

const onClick = (id: string, listener: () => void): void =>
  element(id, HTMLButtonElement).addEventListener("click", listener)

watchFrame()
acceptDrops(document)
onReportLoad(acceptDrops)
Form.refreshForm()
Form.form.addEventListener("input", Form.refreshForm)
Form.form.addEventListener("change", () => {
  Form.refreshForm()
  calculate()
})
picker.addEventListener("change", () => {
  open(picker.files)
  // The same file can then be chosen again, after it has been edited.
  picker.value = ""
})
onClick("sample-stock", () => open(sampleStock(), true))
onClick("sample-portfolio", () => open(samplePortfolio(), true))
onClick("remove-all", () => {
  removeFiles()
  onFilesChange()
  picker.focus()
})
onClick("stop", () => {
  calculator.stop()
  showProblem({ text: "Stopped. Change a setting or a file to start again.", choices: [] }, takeChoice)
  status.focus()
})
