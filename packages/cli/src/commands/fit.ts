import { fit } from "@effect-garch/pipeline/fit"
import { summarizeFit } from "@effect-garch/report/summarizeFit"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import * as FileFit from "../FileFit.js"
import * as Output from "../Output.js"
import { inputFlags, readInput } from "../options/input.js"
import { fitConfig, modelFlags } from "../options/model.js"
import { jsonFlag } from "../options/output.js"

export const command = Command.make({
  operands: "FILE",
  description: "Estimates a GARCH model from a file of prices or returns. The FILE - is standard input.",
  flags: { ...jsonFlag, ...modelFlags, ...inputFlags },
  examples: ["garch fit prices.csv"],
  run: Effect.fnUntraced(function* (flags, [file]) {
    const config = yield* fitConfig(flags)
    const series = yield* readInput(file, flags)
    yield* Output.note(series.assumptions.join("\n"))
    const result = FileFit.withSource(yield* fit(series.returns, config), series)
    yield* flags.json ? Output.json(FileFit.encode(result)) : Output.text(summarizeFit(result))
    yield* Output.warnings(result.warnings)
  })
})
