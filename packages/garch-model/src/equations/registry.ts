/** Every variance equation. Schemas, flags, summaries, simulation, forecasts and the property tests read this list. */

import type { Equation } from "../Equation.js"
import { aparch } from "./aparch.js"
import { auto } from "./auto.js"
import { component } from "./component.js"
import { egarch } from "./egarch.js"
import { figarch } from "./figarch.js"
import { garch, gjr } from "./garch.js"
import { igarch } from "./igarch.js"
import { nagarch } from "./nagarch.js"
import { tarch } from "./tarch.js"

export const equations = [garch, gjr, egarch, aparch, component, nagarch, igarch, tarch, figarch, auto] as const

export type Name = (typeof equations)[number]["name"]

export const names = equations.map(({ name }) => name) as [Name, ...Array<Name>]

export const equationNamed = (name: string): Equation | undefined => equations.find((each) => each.name === name)
