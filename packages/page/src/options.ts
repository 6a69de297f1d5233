/** The form's text as the library's options. The library checks them, so a bad value is passed on as it is. */
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import type { ReportConfig } from "@effect-garch/report/ReportConfig"
import type { Settings } from "./messages.js"

const given = (options: object): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))

/** Spaces may group digits, and so may commas or apostrophes in threes. `1,5` is no number, and `1.000` is 1. */
const toNumber = (text: string | undefined): number | string | undefined => {
  if (text === undefined) return undefined
  const plain = text.replace(/\s/g, "").replace("−", "-")
  const value = Number(/^[+-]?[1-9]\d{0,2}([,']\d{3})+(\.\d*)?$/.test(plain) ? plain.replace(/[,']/g, "") : plain)
  return Number.isFinite(value) ? value : text
}

export const readOptionsOf = (settings: Settings): ReadOptions => {
  const { input, from, to, dateColumn, dateOrder, decimal, delimiter, encoding, sheet, duplicates } = settings
  return given({
    ...{ input, from, to, dateColumn, dateOrder, decimal, delimiter, encoding, sheet, duplicates },
    missing: settings.missing?.split(";").map((word) => word.trim()),
    repair: settings.repair === undefined ? undefined : true
  })
}

export const reportConfigOf = ({ model, seasonal, ar, ma, horizon, position, units, level }: Settings): ReportConfig =>
  given({
    fit: given({ model, seasonal, ar: toNumber(ar), ma: toNumber(ma) }),
    horizon: toNumber(horizon),
    level: toNumber(level),
    position: toNumber(position),
    units: position === undefined ? undefined : units
  })
