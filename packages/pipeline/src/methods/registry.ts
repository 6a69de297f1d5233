import { equationNamed } from "@effect-garch/garch-model/equations/registry"
import { gaussian } from "./gaussian.js"
import { penalized } from "./penalized.js"
import { aggregated, twoStep } from "./twoStep.js"
import { mle, unscaled } from "./unscaled.js"

/** Those that the option `method` offers, the default first. */
const offered = [twoStep, gaussian, aggregated, unscaled, mle] as const
const methods = [...offered, penalized] as const

type Registered = (typeof methods)[number]
export type MethodName = Registered["name"]

const namesOf = <Name extends string>(list: ReadonlyArray<{ readonly name: Name }>) =>
  list.map(({ name }) => name) as [Name, ...Array<Name>]

export const offeredNames = namesOf(offered)
export const methodNames = namesOf(methods)

const byName = new Map<string | undefined, Registered>(methods.map((method) => [method.name, method]))

/** The method of a fit, of a backtest or of settings. */
export const methodOf = ({ method }: { readonly method?: string | undefined }): Registered =>
  byName.get(method) ?? offered[0]

/** The method that a configuration asks for. An equation that needs a penalty has no other. */
export const methodFor = (
  config: { readonly model?: string | undefined; readonly method?: string | undefined } = {}
) => (config.model !== undefined && equationNamed(config.model)?.penalized ? penalized : methodOf(config))
