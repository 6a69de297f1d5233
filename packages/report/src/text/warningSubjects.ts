/** What each warning is about, which decides where a summary or a report shows it. */

import type { BacktestWarningTag, ForecastWarningTag } from "@effect-garch/forecast/RiskWarning"
import type { DataWarning } from "@effect-garch/market-data/Series"
import type { Warning, WarningTag } from "@effect-garch/pipeline/Warning"
import type { PortfolioWarningTag } from "@effect-garch/portfolio/PortfolioWarning"

export type Subject =
  /** The volatility, VaR or CVaR may be wrong. */
  | "risk"
  /** The level to which forecasts drift is in doubt. That bears on the risk only if a forecast gets near it. */
  | "longRun"
  /** It explains a forecast, and casts no doubt on its risk. */
  | "forecast"
  /** The backtest is weaker evidence than it seems. */
  | "backtest"
  /** Some estimate should not be interpreted, though the model as a whole fits. */
  | "estimates"
  /** It doubts the standard errors, or names a constraint. No forecast rests on either. */
  | "standardErrors"
  /** Something that was given was not used. */
  | "inputs"

type Tag = DataWarning["_tag"] | WarningTag | ForecastWarningTag | BacktestWarningTag | PortfolioWarningTag

const subjects: Readonly<Record<Tag, Subject>> = {
  // Faults of the data, and of what was given with them.
  DoubtfulDates: "risk",
  DoubtfulKind: "risk",
  ExtremeJump: "risk",
  FilledWeekends: "risk",
  FurtherTables: "risk",
  LiveRow: "risk",
  LongGap: "risk",
  PlaceholderValues: "risk",
  PossibleSplit: "risk",
  Repaired: "risk",
  SeveralSymbols: "risk",
  SkippedRows: "risk",
  SplitNumbers: "risk",
  StalePrices: "risk",
  UnorderedDates: "risk",
  UnreadColumns: "risk",
  UnreadDates: "risk",
  IrregularDates: "risk",
  DoubtfulUnits: "risk",
  ShortSample: "risk",
  ManyZeros: "risk",
  Outlier: "risk",
  LargeMean: "risk",
  UnitRoot: "risk",
  LargePresample: "risk",
  TradedOnHoliday: "risk",
  NoEvents: "risk",
  EventsOffDate: "risk",
  EventsEnd: "risk",
  EventMoved: "risk",
  IndexGaps: "risk",
  StaleIndex: "risk",
  LateIndex: "risk",
  DaysLost: "risk",
  EndsEarly: "risk",
  UnknownZone: "risk",
  WeightsNotOne: "risk",

  // The model misses something, so the figures may be too low or too high.
  Autocorrelated: "risk",
  SpecificVolatility: "risk",
  UnstablePremium: "risk",
  MeanIgnored: "risk",
  RareEvent: "risk",
  ShiftBound: "risk",
  FactorBound: "risk",
  TimeOfDay: "risk",
  TimeOfDaySkipped: "risk",
  DayOfWeekSkipped: "risk",
  Event: "risk",
  BeyondBound: "risk",
  FixedValuesMisfit: "risk",
  NotStrictlyStationary: "risk",
  VarianceBreak: "risk",
  StepsDisagree: "risk",
  UnscaledBias: "risk",
  ExtremeLoss: "risk",
  OptimizedWeights: "risk",
  ManyAssets: "risk",
  SharedEvents: "risk",

  // The forecast rests on an extrapolation or an assumption.
  LongHorizon: "risk",
  ImplausibleVolatility: "risk",
  ExtrapolatedTail: "risk",
  FewPaths: "risk",
  StepHeld: "risk",
  RegressorOutOfRange: "risk",

  NearIntegrated: "longRun",
  DoubtfulLongRun: "longRun",

  AboveBand: "forecast",
  LaggedCorrelation: "forecast",

  FailedRefits: "backtest",
  DoubtfulRefits: "backtest",
  FewDays: "backtest",
  RegressorKnownAhead: "backtest",
  RegressorLeftOut: "backtest",

  CancellingRoots: "estimates",
  DummyRegressor: "estimates",
  LikelihoodReplaced: "estimates",
  NoClustering: "estimates",
  SeveralMaxima: "estimates",
  LowPower: "estimates",
  BiasedMean: "estimates",
  BootstrapDisagrees: "estimates",
  BootstrapOffCenter: "estimates",
  BootstrapIncomplete: "estimates",

  HeavyTails: "standardErrors",
  BoundaryEstimate: "standardErrors",
  StandardErrorsUnavailable: "standardErrors",
  PersistenceCapped: "standardErrors",
  StabilityBound: "standardErrors",
  WeightAdjusted: "standardErrors",

  UnusedInput: "inputs",
  RangeNotUsed: "inputs"
}

const byTag = new Map(Object.entries(subjects))

/** A tag from a later release, or from a program's own reader, is taken to bear on the risk. */
export const subjectOf = ({ _tag }: Pick<Warning, "_tag">): Subject => byTag.get(_tag) ?? "risk"
