/** The regressors that a configuration asks for. */
export const regressorNames = (config: {
  readonly varianceRegressor?: string | ReadonlyArray<string> | undefined
}): Array<string> => [config.varianceRegressor ?? []].flat().filter((name) => name !== "none")

/** What a file's reader must be asked for: the same, or for the model `auto` by default, the range if the bars are sound. */
export const regressorsToRead = (
  config: Parameters<typeof regressorNames>[0] & { readonly model?: string | undefined }
): Array<string> =>
  config.model === "auto" && config.varianceRegressor === undefined ? ["auto"] : regressorNames(config)
