/** The frame that holds the report. No script runs in it, so the page sizes it and follows its links. */
import { element } from "./element.js"

const frame = element("report", HTMLIFrameElement)

export const fillFrame = (html: string): void => {
  frame.srcdoc = html
}

export const clearFrame = (): void => frame.removeAttribute("srcdoc")

/** Tells of each document that the frame comes to hold. */
export const onReportLoad = (listener: (report: Document) => void): void =>
  frame.addEventListener("load", () => frame.contentDocument && listener(frame.contentDocument))

/** The frame is as tall as the report, so that the page scrolls as one. */
const fitFrame = (): void => {
  frame.style.height = `${Math.ceil(frame.contentDocument?.documentElement.getBoundingClientRect().height ?? 0)}px`
}

const goTo = (target: HTMLElement): void => {
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.open = true
  fitFrame()
  target.tabIndex = -1
  target.style.outline = "none"
  target.focus({ preventScroll: true })
  target.scrollIntoView()
}

/** In a frame without an address of its own, a link to `#section` would load the whole page again. */
const followLinks = (report: Document): void => {
  for (const link of report.querySelectorAll<HTMLAnchorElement>('a[href^="#"]')) {
    link.addEventListener("click", (event) => {
      event.preventDefault()
      goTo(report.getElementById(decodeURIComponent(link.hash.slice(1))) ?? report.body)
    })
  }
}

export const watchFrame = (): void => {
  const sizes = new ResizeObserver(fitFrame)
  onReportLoad((report) => {
    fitFrame()
    sizes.disconnect()
    sizes.observe(report.documentElement)
    followLinks(report)
  })
  element("print", HTMLButtonElement).addEventListener("click", () => frame.contentWindow?.print())
}
