/** The worker module for effect-garch's own jobs. The build bundles it as `dist/bin/worker.js`, to start quickly. */
import * as Threads from "@effect-garch/executor/Threads"
import { refitJob } from "@effect-garch/forecast/refitJob"

await Threads.serve([refitJob])
