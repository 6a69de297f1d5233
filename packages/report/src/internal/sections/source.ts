import * as Factors from "@effect-garch/pipeline/Factors"
import { positionText } from "../../describePosition.js"
import { describeData } from "../../summarizeFit.js"
import { describeYear } from "../../summarizeForecast.js"
import type { Analysis } from "../analyze.js"
import { facts, note, section } from "../page/blocks.js"
import type { Html } from "../page/html.js"

export const sourceSection = ({ fit, forecast, assumptions }: Analysis): Html =>
  section(
    "Data and assumptions",
    `${describeData(fit.data)}.`,
    facts([
      ["Reading the file", assumptions.join(" ")],
      ["A year", describeYear(forecast)],
      [
        "Usual volatility",
        `the median of the fitted volatilities${Factors.of(fit.model)
          .map(({ label }) => `, with the effect of the ${label} taken out`)
          .join("")}; the long-run level is a root mean square, which turbulent spells raise`
      ],
      [
        "Losses",
        `those of ${forecast.position ? positionText(forecast.position) : "a holder of the asset"}, written as positive numbers`
      ]
    ]),
    note("Made with effect-garch.")
  )
