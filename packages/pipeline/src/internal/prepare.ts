import {
  type Checked,
  checkObservations,
  type NonFiniteReturn,
  type Observations,
  type ObservationsError
} from "@effect-garch/garch-model/Observations"
import * as Effect from "effect/Effect"
import { withDataDefaults } from "../auto.js"
import type { FitConfig, InvalidConfig } from "../FitConfig.js"
import * as Settings from "../Settings.js"

/** How every entry point begins: it checks the configuration, then the data, and hands both to `run`. */
export const prepare = <Given extends Observations, A, E>(
  observations: Given,
  config: FitConfig,
  run: (data: Checked, settings: Settings.Settings) => Effect.Effect<A, E>
): Effect.Effect<A, E | InvalidConfig | NonFiniteReturn | ObservationsError<Given>> =>
  Effect.suspend(() => Settings.check(config)).pipe(
    Effect.zipRight(checkObservations(observations)),
    Effect.flatMap((data) => run(data, Settings.of(withDataDefaults(config, data))))
  )
