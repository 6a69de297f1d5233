/** The flags that say what a batch does with each series. */
import * as Effect from "effect/Effect"
import { badFlag } from "../errors.js"
import * as Flag from "../Flag.js"
import { backtestFlags, backtestSchedule, forecastConfig, forecastFlags } from "./risk.js"

export const taskFlags = {
  task: Flag.choice(["fit", "forecast", "backtest"], "fit (default), forecast or backtest", "NAME"),
  ...Flag.group(
    "With --task backtest, which also takes --level, --horizon, --seed, --position and --units",
    backtestFlags
  ),
  ...Flag.group("With --task forecast", forecastFlags)
}

const flagsOf = { fit: {}, forecast: forecastFlags, backtest: backtestFlags }

export const taskConfig = Effect.fnUntraced(function* (values: Flag.Values<typeof taskFlags>) {
  const { task = "fit" } = values
  for (const key of Object.keys(values)) {
    const tasks = Object.entries(flagsOf).flatMap(([name, flags]) => (Object.hasOwn(flags, key) ? name : []))
    if (tasks.length > 0 && !tasks.includes(task)) {
      return yield* badFlag(key, `applies only with --task ${tasks.join(" or ")}`)
    }
  }
  if (task === "fit") return { task }
  if (task === "forecast") return { task, forecast: yield* forecastConfig(values) }
  return { task, backtest: yield* backtestSchedule(values) }
})
