import type * as Job from "@effect-garch/executor/Job"
import { replicationsJob } from "./internal/replicate.js"

/** The job kinds that a worker module must serve for studies to run on threads or a cluster. */
export const jobs: ReadonlyArray<Job.Any> = [replicationsJob]
