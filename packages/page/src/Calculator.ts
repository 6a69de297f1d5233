import type { Outcome, Request, Update } from "./messages.js"

/** Runs requests in a worker. A new request ends any that is still running, which then says nothing more. */
export class Calculator {
  private readonly url: string
  private worker: Worker | undefined
  private isBusy = false

  constructor(
    workerSource: string,
    private readonly listener: (message: Update | Outcome) => void
  ) {
    this.url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }))
  }

  run(request: Request): void {
    if (this.isBusy) this.stop()
    // An idle worker is kept, since its code is already compiled.
    this.worker ??= this.start()
    this.isBusy = true
    this.worker.postMessage(request)
  }

  stop(): void {
    this.worker?.terminate()
    this.worker = undefined
    this.isBusy = false
  }

  private start(): Worker {
    const worker = new Worker(this.url)
    worker.onmessage = ({ data }: MessageEvent<Update | Outcome>) => {
      if (worker !== this.worker) return
      this.isBusy = data._tag === "Offer" || data._tag === "Progress"
      this.listener(data)
    }
    worker.onerror = ({ message = "the browser would not start it" }) => {
      if (worker !== this.worker) return
      this.stop()
      this.listener({ _tag: "Problem", text: `The calculation stopped unexpectedly: ${message}`, choices: [] })
    }
    return worker
  }
}
