import * as Effect from "effect/Effect"
import { suggest } from "../arguments/suggest.js"
import * as Command from "../Command.js"
import { badFlag, CommandFailed, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import * as Output from "../Output.js"
import { withExecution } from "../options/execution.js"
import * as Studies from "../Studies.js"

const names = Object.keys(Studies.named)
const choices = `The studies are ${names.join(", ")}. For your own design, give --config FILE.`

const findStudy = Effect.fnUntraced(function* (name: string | undefined, config: string | undefined) {
  if (name === undefined) {
    return yield* config === undefined
      ? new UsageError({ message: `Missing NAME. ${choices}` })
      : Studies.fromFile(config)
  }
  if (Object.hasOwn(Studies.named, name)) return Studies.named[name]
  return yield* new UsageError({ message: `Unknown study "${name}".${suggest(name, names)} ${choices}` })
})

export const command = Command.make({
  operands: "[NAME]",
  description:
    "Reruns the paper's studies, or a Monte Carlo design of your own. NAME is one of table1 to table7; normality " +
    "(section 5.2); paper (all of those); empirical (section 6, on the file of --data); coverage (of the default " +
    "fit's intervals); mle-gap (every estimator against the MLE); or skew and skew-coverage (the same for the pool " +
    "skewed). Simulations take minutes at their full sizes.",
  flags: { ...Flag.json, ...Studies.flags },
  examples: [
    "garch study table2",
    "garch study table5 --replications 100",
    "garch study paper --resume paper.checkpoint --svg normality.svg",
    "garch study empirical --data prices.csv --from 2008-01-02",
    "garch study --config design.json --json"
  ],
  run: Effect.fnUntraced(function* ({ json, ...values }, [name]) {
    const study = yield* findStudy(name, values.config)
    const stray = Object.keys(values).find((key) => !Object.hasOwn(study.flags, key))
    if (stray) return yield* badFlag(stray, `does not apply to ${name ?? "a design from --config"}`)
    yield* Files.checkOutputs({ svg: values.svg, resume: values.resume }, [values.config])
    const identity = { study: name ?? study.design, settings: Studies.sizeOf(values) }
    const findings = yield* "workers" in study.flags
      ? withExecution(values, identity)(study.run(values))
      : study.run(values)
    yield* json ? Output.json(findings.json) : Output.text(findings.text)
    yield* Output.warnings(findings.warnings.map((message) => ({ message })))
    if (findings.isEmpty) yield* new CommandFailed({ message: "Too few replications succeeded to give any figure." })
    // The picture comes last, so that a bad path cannot cost the result.
    if (values.svg && findings.svg) yield* Files.writeAtomically(values.svg, findings.svg)
  })
})
