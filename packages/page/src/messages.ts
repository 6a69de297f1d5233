/** What passes between the page and its worker. */

/** The form's controls that are filled in, by name. The names are those of the library's options. */
export type Settings = Readonly<Record<string, string | undefined>>

export interface Request {
  readonly file: File
  readonly settings: Settings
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

/** What is known before the work ends. */
export type Update =
  | { readonly _tag: "Columns"; readonly names: ReadonlyArray<string>; readonly chosen: string | undefined }
  | { readonly _tag: "Progress"; readonly text: string; readonly share?: number }

export type Outcome = { readonly _tag: "Report"; readonly html: string } | ({ readonly _tag: "Problem" } & Problem)
