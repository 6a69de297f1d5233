/** What a family of likelihoods declares. Its name, parser, schema, checks and estimated shapes all follow from this. */

/** A density f, through the three functions that every step of the estimator needs. */
export interface Density {
  /** log f(x), with all constants. */
  readonly logDensity: (x: number) => number
  /** h(x) = x·f′(x)/f(x). */
  readonly h: (x: number) => number
  /** x·h′(x). */
  readonly xhPrime: (x: number) => number
}

/** log f = constant − factor·log(1 + (x − mode)²/spread), where the spread is `left` below the mode and `right` above it. */
export interface StudentForm {
  readonly kind: "student"
  readonly constant: number
  readonly factor: number
  readonly mode: number
  readonly left: number
  readonly right: number
}

/** log f = constant − factor·(x²)^shape. The Gaussian has shape 1. */
export interface PowerForm {
  readonly kind: "power"
  readonly constant: number
  readonly factor: number
  readonly shape: number
}

/** A parameter of a family. It is estimated by its position on a scale where the log-likelihood is near a parabola. */
export interface Shape {
  /** Its key in a spec and in a fit's result. A family with a skew is taken to be symmetric where that is 0. */
  readonly name: "shape" | "skew"
  readonly isValid: (value: number) => boolean
  /** What `isValid` asks, to follow "must be". */
  readonly rule: string
  readonly valueAt: (position: number) => number
  /** The derivative of `valueAt`. */
  readonly slopeAt: (position: number) => number
  /** The distance over which the density changes markedly. */
  readonly scaleAt: (position: number) => number
  /** The positions between which it is estimated, and the one at which the search starts. */
  readonly low: number
  readonly high: number
  readonly start: number
}

/** Each function takes one value for each of the `shapes`. */
export interface Family {
  /** The schema of what results record of a member: the family's name, and its shapes. */
  readonly Spec: { readonly fields: { readonly family: { readonly literals: ReadonlyArray<string> } } }
  /** Its name in a label, such as the t of `t:4`. */
  readonly abbreviation: string
  readonly shapes: ReadonlyArray<Shape>
  /** Typical shapes, for messages. */
  readonly example: ReadonlyArray<number>
  readonly density: (...values: ReadonlyArray<number>) => Density
  /** The same density in a form that has fast loops. Without one, its functions are called on each observation. */
  readonly form?: (...values: ReadonlyArray<number>) => StudentForm | PowerForm
  readonly describe: (...values: ReadonlyArray<number>) => string
  /** The report's chart of its members, along the last shape. */
  readonly chart?: { readonly title: string; readonly x: { readonly label: string; readonly type?: "log" } }
}
