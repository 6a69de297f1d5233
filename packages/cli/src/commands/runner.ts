import * as Workers from "@effect-garch/batch/Workers"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag } from "../errors.js"
import * as Flag from "../Flag.js"
import * as Output from "../Output.js"
import { clusterFlag, workersFlag } from "../options/execution.js"

export const command = Command.make({
  description:
    "Offers this machine's processors to garch batch, backtest and study with the same --cluster, until it is stopped. " +
    "There is no authentication, so listen only on a network you trust. The password may come from PGPASSWORD.",
  flags: {
    cluster: clusterFlag("The cluster's PostgreSQL database: postgres://user@host/name"),
    workers: workersFlag("Threads (default: one for each processor)"),
    host: Flag.text("ADDRESS", "Listen on this address, by which others reach this machine (default 127.0.0.1)"),
    port: Flag.integer("N", "Listen on this port (default: any that is free)")
  },
  examples: [
    "garch runner --cluster postgres://garch@localhost/garch",
    "garch runner --cluster postgres://garch@db.internal/garch --host 10.0.0.5 --port 34431"
  ],
  run: Effect.fnUntraced(function* ({ cluster, ...options }) {
    if (cluster === undefined) return yield* badFlag("cluster", "is needed: give the URL of the cluster's database")
    return yield* Workers.serve({
      ...options,
      url: cluster,
      onReady: ({ host, port, workers }) =>
        Output.note(`Listening on ${host}:${port} with ${workers} thread${workers === 1 ? "" : "s"}. Ctrl-C stops.`)
    })
  })
})
