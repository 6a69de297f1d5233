/** What passes between the page and its worker. */

import type { Role } from "@effect-garch/market-data/guessRole"

export type { Role }

export const roleLabels: Readonly<Record<Role, string>> = {
  prices: "Prices or returns",
  holdings: "Holdings or weights",
  events: "Events",
  impliedVolatility: "Implied volatility",
  holidays: "Holidays"
}

/** The form's controls that are filled in, by name. The names are those of the library's options. */
export type Settings = Readonly<Record<string, string | undefined>>

/** A text and its name: an asset and the weight that was typed for it, or a value of a control and its label. */
export type Pair = readonly [string, string]

export interface Request {
  /** If any has no role yet, the answer is `Roles`. */
  readonly files: ReadonlyArray<{ readonly file: File; readonly role: Role | undefined }>
  readonly settings: Settings
  /** If weights are to be typed and these are not the files' assets, the answer is `Assets`. */
  readonly typedWeights: ReadonlyArray<Pair>
  /** The browser's, which tells how its user groups digits. */
  readonly locale: string
  /** In place of the files' names. */
  readonly title?: string | undefined
}

/** A way past an error: choosing it gives one control a value. */
export interface Choice {
  readonly label: string
  readonly control: string
  readonly value: string
}

/** Why there is no report, and what the user can do about it. */
export interface Problem {
  readonly text: string
  readonly choices: ReadonlyArray<Choice>
  /** How the file was read, which often explains why it could not be used. */
  readonly notes?: ReadonlyArray<string>
}

/** What the files offer, which decides the controls. */
export interface Offer {
  /** The values of the control `column`, with their labels. */
  readonly columns: ReadonlyArray<Pair>
  readonly chosen: string | undefined
  readonly takesWeights: boolean
}

/** What is known before the work ends. */
export type Update =
  ({ readonly _tag: "Offer" } & Offer) | { readonly _tag: "Progress"; readonly text: string; readonly share?: number }

export type Outcome =
  | { readonly _tag: "Roles"; readonly roles: ReadonlyArray<Role> }
  | { readonly _tag: "Assets"; readonly names: ReadonlyArray<string> }
  | { readonly _tag: "Report"; readonly html: string; readonly name: string; readonly note: string | undefined }
  | ({ readonly _tag: "Problem" } & Problem)
