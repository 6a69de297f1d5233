import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { loadModel } from "@effect-garch/forecast/modelFile"
import { populationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import { likelihoodNames, parseLikelihood } from "@effect-garch/pipeline/likelihoodInput"
import { summarizeEfficiency } from "@effect-garch/report/studies/summarizeEfficiency"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag } from "../errors.js"
import * as Flag from "../Flag.js"
import * as Output from "../Output.js"

const readLikelihood = (text: string): QuasiLikelihood.QuasiLikelihood | undefined => {
  const likelihood = /^[a-z-]+(:[^:]+)?$/.test(text) ? parseLikelihood(text) : undefined
  return QuasiLikelihood.isQuasiLikelihood(likelihood) ? likelihood : undefined
}

const flags = {
  likelihood: Flag.make(
    "NAME",
    `The quasi likelihood, such as ${likelihoodNames.fixed} (default t:4)`,
    `one of ${likelihoodNames.fixed} or the like, with ${likelihoodNames.rules}`,
    readLikelihood
  ),
  innovation: Flag.text("NAME", "The shocks: gaussian, t:5, gg:1, skew-t:7,0.5, gumbel, gamma:12 or stable:1.5"),
  load: Flag.text("FILE", "Or take as shocks the residuals of a saved fit"),
  ...Flag.json
}

const readLaw = Effect.fnUntraced(function* ({ innovation, load }: Flag.Values<typeof flags>) {
  if (load !== undefined) {
    if (innovation !== undefined && innovation !== "empirical") {
      return yield* badFlag("innovation", "does not apply with --load, which gives the shocks")
    }
    return yield* InnovationLaw.empirical((yield* loadModel(load)).fit.residuals)
  }
  if (innovation === undefined)
    return yield* badFlag("innovation", "is needed: give a distribution such as t:5, or --load")
  if (innovation === "empirical") return yield* badFlag("innovation", "can be empirical only with --load")
  return yield* Effect.mapError(InnovationLaw.parse(innovation), ({ reason }) =>
    badFlag("innovation", `cannot be "${innovation}": ${reason}`)
  )
})

export const command = Command.make({
  description:
    "Integrates a quasi likelihood under a distribution of the shocks: the scale eta that it needs, the variance factor A, " +
    "its gain over the Gaussian fit, and the best weight for averaging the two. These hold for any variance model.",
  flags,
  examples: [
    "garch efficiency --likelihood t:4 --innovation gg:1",
    "garch efficiency --likelihood gg:1.2 --innovation skew-t:7,0.5 --json",
    "garch efficiency --likelihood t:6 --load model.json"
  ],
  run: Effect.fnUntraced(function* (values) {
    const { likelihood = QuasiLikelihood.studentT(4) } = values
    const law = yield* readLaw(values)
    const result = {
      likelihood: QuasiLikelihood.label(likelihood.spec),
      innovation: InnovationLaw.label(law.spec),
      ...(yield* populationEfficiency(likelihood, law))
    }
    yield* values.json ? Output.json(result) : Output.text(summarizeEfficiency(result))
  })
})
