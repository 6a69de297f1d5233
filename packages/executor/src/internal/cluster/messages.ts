/** What the public `Cluster` module and its gateway thread say to each other. */
import type { ExecutorError } from "../../errors.js"

export interface ClientSettings {
  readonly url: string
  readonly patienceSeconds: number
}

export interface RunnerSettings extends ClientSettings {
  readonly worker: string
  readonly workers: number
  readonly host: string
  readonly port: number
}

/** Each call that the gateway offers. Job data crosses as wire text. */
export interface Calls {
  /** Joins as a client, and gives the number of jobs that may be under way at once. */
  readonly connect: { readonly takes: ClientSettings; readonly gives: number }
  readonly run: { readonly takes: { readonly job: string; readonly input: string }; readonly gives: string }
  /** Joins as a runner, and gives its port. */
  readonly listen: { readonly takes: RunnerSettings; readonly gives: number }
  /** Fails once the cluster has been unusable for too long. */
  readonly watch: { readonly takes: null; readonly gives: never }
  readonly leave: { readonly takes: null; readonly gives: null }
}

export interface Question<Name extends keyof Calls = keyof Calls> {
  readonly name: Name
  readonly argument: Calls[Name]["takes"]
}

export type Answer =
  { readonly value: Calls[keyof Calls]["gives"] } | { readonly error: Pick<ExecutorError, "reason" | "description"> }
