/** The analysis of section 6 as text. */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type * as Coefficient from "@effect-garch/inference/Coefficient"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { EmpiricalStudy } from "@effect-garch/studies/empirical"
import { whyEtaIsUntested } from "../text/describeEta.js"
import { describeModel } from "../text/summarizeFit.js"
import { count, percent, pValue, significant, table, wrap } from "../text/Text.js"

const biasOf = (result: FitResult, subject: string): string => {
  const { likelihood, etaTest } = result
  const lead = `${subject}, ${QuasiLikelihood.label(likelihood)},`
  if (etaTest === null) return `${lead} there is no test of eta = 1.`
  const size = `${percent(Math.abs(etaTest.eta - 1))} too ${etaTest.eta > 1 ? "high" : "low"}`
  const reason = whyEtaIsUntested(result)
  const test = reason === undefined ? `p-value for eta = 1: ${pValue(etaTest.pValue)}` : `not tested: ${reason}`
  return `${lead} an unscaled fit's volatility is ${size} (${test}).`
}

/** Each kind of warning once, in the words of the first fit that has it. */
export const listEmpiricalWarnings = ({ gaussian, twoStep, unscaled, rescaled }: EmpiricalStudy): Array<string> => {
  const fits = Object.entries({ Gaussian: gaussian, "Two-step": twoStep, Unscaled: unscaled, Rescaled: rescaled })
  const tags = new Set(fits.flatMap(([, { warnings }]) => warnings.map(({ _tag }) => _tag)))
  return [...tags].flatMap((tag) => {
    const having = fits.filter(([, { warnings }]) => warnings.some(({ _tag }) => _tag === tag))
    const [[first, { warnings }]] = having
    const others = having.slice(1).map(([name]) => name)
    const suffix = others.length === 0 ? "" : ` (Likewise ${others.join(", ")}.)`
    return warnings.filter(({ _tag }) => _tag === tag).map(({ message }) => `${first} fit: ${message}${suffix}`)
  })
}

export const summarizeEmpirical = ({ gaussian, twoStep, unscaled, rescaled }: EmpiricalStudy): string => {
  const fits = [gaussian, twoStep, unscaled, rescaled]
  const { data, model } = gaussian
  const row = (label: string, cell: (fit: FitResult) => string) => [label, ...fits.map(cell)]
  const coefficient = (label: string, of: (fit: FitResult) => Coefficient.Coefficient) =>
    row(label, (fit) => {
      const { estimate, standardError } = of(fit)
      return significant(estimate) + (standardError === null ? "" : ` (${significant(standardError, 2)})`)
    })
  const lags = (name: "alpha" | "gamma" | "beta") =>
    (gaussian.parameters[name] ?? []).map((_, lag) =>
      coefficient(`${name}${lag + 1}`, (fit) => (fit.parameters[name] ?? [])[lag])
    )
  const period = data.firstDate === null ? "" : ` from ${data.firstDate} to ${data.lastDate}`
  return [
    wrap(`Section 6: ${describeModel(model)} on ${count(data.n)} returns${period}`),
    table([
      ["", "Gaussian", "Two-step", "Unscaled", "Rescaled"],
      row("Likelihood", ({ likelihood }) => QuasiLikelihood.label(likelihood)),
      ...(model.mean === "zero" ? [] : [coefficient("mu", ({ parameters }) => parameters.mu)]),
      coefficient("omega", ({ parameters }) => parameters.omega),
      ...lags("alpha"),
      ...lags("gamma"),
      ...lags("beta"),
      coefficient("eta", ({ eta }) => eta),
      row("Persistence", ({ stationarity }) => stationarity.persistence.toFixed(4)),
      row("Log-lik.", ({ logLikelihood }) => logLikelihood.toFixed(2))
    ]),
    wrap(
      "Standard errors are in brackets. Unscaled is the ordinary fit with its shape estimated, and Rescaled the " +
        `two-step fit at that shape. ${biasOf(twoStep, "Under the chosen likelihood")} ` +
        biasOf(rescaled, "Under the estimated shape")
    )
  ].join("\n\n")
}
