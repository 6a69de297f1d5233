/** The regressors that a configuration asks for. */
export const regressorNames = (config: {
  readonly varianceRegressor?: string | ReadonlyArray<string> | undefined
}): Array<string> => [config.varianceRegressor ?? []].flat().filter((name) => name !== "none")
