/** Every family of likelihoods, and what can be asked of a likelihood that may be a member of one. */
import type { Density, Family, PowerForm, StudentForm } from "./Family.js"
import { gaussian } from "./gaussian.js"
import { generalizedGaussian } from "./generalizedGaussian.js"
import { skewedT } from "./skewedT.js"
import { studentT } from "./studentT.js"

const registry = [gaussian, studentT, generalizedGaussian, skewedT] as const

export const families: ReadonlyArray<Family> = registry

type SchemasOf<Families extends ReadonlyArray<Family>> = { readonly [I in keyof Families]: Families[I]["Spec"] }

export const memberSchemas = registry.map(({ Spec }) => Spec) as unknown as SchemasOf<typeof registry>
export type MemberSpec = (typeof memberSchemas)[number]["Type"]

/** The name of a family that has shapes to estimate. */
export type ShapedName = Extract<MemberSpec, { readonly shape: number }>["family"]

/** The spec of any likelihood, which may be a mixture or a user's own. */
interface AnySpec {
  readonly family: string
  readonly shape?: number | null | undefined
  readonly skew?: number | undefined
}

export const nameOf = ({ Spec }: Family) => Spec.fields.family.literals[0] as MemberSpec["family"]

const byName = new Map<string, Family>(families.map((family) => [nameOf(family), family]))

export const familyNamed = (name: MemberSpec["family"]) => byName.get(name) as Family

export const familyOf = ({ family }: AnySpec): Family | undefined => byName.get(family)

/** A spec's value for each of its family's shapes. */
export const valuesOf = (spec: AnySpec): Array<number> =>
  familyOf(spec)?.shapes.map(({ name }) => spec[name] ?? Number.NaN) ?? []

/** The same to four digits, for labels. */
export const roundedValuesOf = (spec: AnySpec): Array<number> =>
  valuesOf(spec).map((value) => Number(value.toPrecision(4)))

export const memberOf = (family: Family, values: ReadonlyArray<number>): Density & { readonly spec: MemberSpec } => {
  const spec: Record<string, unknown> = { family: nameOf(family), shape: null }
  for (const [index, { name }] of family.shapes.entries()) spec[name] = values[index]
  return { spec: spec as MemberSpec, ...family.density(...values) }
}

/** Such as `gaussian`, `t:4` or `skew-t:7,-0.2`. */
export const labelOf = ({ abbreviation }: Family, values: ReadonlyArray<number>): string =>
  values.length === 0 ? abbreviation : `${abbreviation}:${values.join()}`

/** The first of a spec's shapes that is out of its range. */
export const invalidShapeOf = (spec: AnySpec) =>
  familyOf(spec)?.shapes.find(({ name, isValid }) => !isValid(spec[name] ?? Number.NaN))

export const hasSkew = (spec: AnySpec): boolean => familyOf(spec)?.shapes.some(({ name }) => name === "skew") ?? false

/** The symmetric member of a skewed likelihood's family that has its other shapes. */
export const withoutSkew = (spec: AnySpec) => {
  const family = familyOf(spec)
  return family && hasSkew(spec) ? memberOf(family, valuesOf({ ...spec, skew: 0 })) : undefined
}

/** A form takes two gamma functions, and a whole pool is ranked in every fit. */
const forms = new WeakMap<AnySpec, StudentForm | PowerForm | undefined>()

export const formOf = (spec: AnySpec): StudentForm | PowerForm | undefined => {
  if (!forms.has(spec)) forms.set(spec, familyOf(spec)?.form?.(...valuesOf(spec)))
  return forms.get(spec)
}

/** Whether a likelihood is the Gaussian, under any name. */
export const isGaussian = ({ spec }: { readonly spec: AnySpec }): boolean => {
  const form = formOf(spec)
  return form?.kind === "power" && form.shape === 1
}
