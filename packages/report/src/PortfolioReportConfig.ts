import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { findStraySchedule, ReportConfig } from "./ReportConfig.js"

/** The options of a report of one series, and those of a portfolio's `fit`. `refitEvery` grows with the number of assets. */
export const PortfolioReportConfig = Schema.Struct({
  ...ReportConfig.from.fields,
  ...PortfolioConfig.fields,
  /** What the page says of how the files were read. */
  assumptions: Schema.optional(Schema.Array(Schema.String).pipe(withRule("must be a list of sentences")))
})
  .annotations(strictOptions("PortfolioReportConfig"))
  .pipe(Schema.filter(findStraySchedule))
  .annotations({ title: "PortfolioReportConfig" })
export type PortfolioReportConfig = Named<typeof PortfolioReportConfig.Type>
