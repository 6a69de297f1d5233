import type { FitConfig } from "@effect-garch/pipeline/FitConfig"

/** What a report's backtest compares its model with: `auto`, or for `auto` itself the default model. */
export const rivalOf = (fit: FitConfig | undefined): { readonly name: string; readonly fit: FitConfig } =>
  fit?.model === "auto" ? { name: "garch", fit: {} } : { name: "auto", fit: { model: "auto" } }
