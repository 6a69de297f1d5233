/** The worker's entry point. It answers one request at a time. */

import { setSpelling } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import { answer } from "./answer.js"
import type { Request } from "./messages.js"
import { withLabels } from "./options.js"

setSpelling(withLabels)

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  // A defect is reported as an uncaught error, which the page shows.
  Effect.runPromise(answer(data, (update) => postMessage(update))).then((outcome) => postMessage(outcome), reportError)
})
