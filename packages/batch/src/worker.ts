/** The worker module for effect-garch's own jobs. The build bundles it as `dist/bin/worker.js`, to start quickly. */
import * as Threads from "@effect-garch/executor/Threads"
import { refitJob } from "@effect-garch/forecast/refitJob"
import { assetJob } from "@effect-garch/portfolio/assetJob"
import { jobs as studyJobs } from "@effect-garch/studies/monteCarlo"
import { seriesJob } from "./seriesJob.js"

await Threads.serve([seriesJob, refitJob, assetJob, ...studyJobs])
