/** Every term of the mean. A model's mean is made of those that it asks for. */
import type { MeanTerm } from "../MeanTerm.js"
import { arma } from "./arma.js"
import { constant } from "./constant.js"
import { premium } from "./premium.js"
import { regression } from "./regression.js"

export const meanTerms: ReadonlyArray<MeanTerm> = [constant, regression, premium, arma]
