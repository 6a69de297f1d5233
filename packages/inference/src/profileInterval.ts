/**
 * Intervals from the profile likelihood: the values of a coefficient that a likelihood-ratio test does not reject. They
 * follow the likelihood's own shape, so they hold in samples too short for Wald's, and on a boundary.
 */
import {
  curvatureOf,
  type Profile,
  type ProfilePoint,
  profileLikelihood
} from "@effect-garch/estimators/profileLikelihood"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { normalQuantile } from "@effect-garch/support/special"
import { meanOf } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import * as Covariance from "./Covariance.js"
import { inverseAlong, toCovariance } from "./internal/matrices.js"

/** E h₁²/|E h₂|: the likelihood ratio's mean under shocks like the residuals. It is 1 if they follow the likelihood. */
export const ratioScale = ({ residuals, likelihood: { h, xhPrime }, eta }: Qmle): number =>
  meanOf(residuals.map((z) => (1 + h(z / eta)) ** 2)) / Math.abs(meanOf(residuals.map((z) => xhPrime(z / eta))))

/** The standard error that the likelihood's curvature alone implies. */
export const curvatureError = (step: Qmle, name: string): number | null => {
  const { unknowns, directions, matrix } = curvatureOf(step)
  const inverse = inverseAlong(matrix, directions, matrix)
  return Covariance.standardError(
    toCovariance(unknowns, (i, j) => inverse[i][j]),
    name
  )
}

/** How near to the cut an end's deviance must come, as a share of it. */
const tolerance = 1e-3
const mostTrials = 40

/** A usual interval takes a few hundred Newton steps. One that takes this many lies on a ridge that has no top. */
const mostIterations = 8000
const isHopeless = (profile: Profile): boolean => profile.iterations() > mostIterations

/** The last point inside the cut, by regula falsi on the deviance's root, which is nearly linear. */
function* crossing(profile: Profile, cut: number, inner: ProfilePoint, outer: ProfilePoint): Work<ProfilePoint> {
  const excess = ({ deviance }: ProfilePoint): number => Math.sqrt(Math.max(deviance, 0) / cut) - 1
  const width = Math.abs(outer.value - inner.value)
  let [inside, outside] = [inner, outer]
  for (let trial = 0; trial < mostTrials && Math.abs(outside.value - inside.value) > 1e-6 * width; trial++) {
    if (isHopeless(profile)) break
    const share = excess(inside) / (excess(inside) - excess(outside))
    // Bisection finds a jump or the edge of the allowed values, and every third one stops a one-sided crawl.
    const isBisected = share === 0 || trial % 3 === 2
    const point = yield* profile.at(inside.value + (isBisected ? 0.5 : share) * (outside.value - inside.value), inside)
    if (Math.abs(excess(point)) < tolerance / 2) return point
    if (point.deviance > cut) outside = point
    else inside = point
  }
  return inside
}

/** An end that lies further than 2 to this power times the first stride counts as infinite. */
const mostStrides = 16

/** Walks outwards in doubling strides, whose sign gives the side. Undefined if the profile never passes the cut. */
function* endOf(profile: Profile, cut: number, from: ProfilePoint, firstStride: number): Work<number | undefined> {
  const { limits, unit } = profile
  const limit = limits[Number(firstStride > 0)]
  let inside = from
  for (let strides = 0; strides < mostStrides; strides++) {
    // Estimates keep a margin from a bound such as β < 1, which is no part of the bound.
    if (Math.abs(inside.value - limit) < 1e-12 * unit)
      return Number((unit * Number((limit / unit).toFixed(4))).toPrecision(14)) + 0
    const value = Math.min(limits[1], Math.max(limits[0], inside.value + firstStride * 2 ** strides))
    const point = yield* profile.at(value, inside)
    const end = point.deviance > cut && (yield* crossing(profile, cut, inside, point))
    if (isHopeless(profile)) break
    // The walk follows one local maximum, and another may be higher by now.
    inside = end ? yield* profile.at(end.value, end, true) : point
    if (end && !(inside.deviance < end.deviance - tolerance * cut)) return end.value
  }
  return undefined
}

export interface ProfileOptions {
  readonly confidence: number
  /** What the likelihood ratio is divided by to make it χ². */
  readonly cutScale: number
}

/**
 * The least interval that holds every value which is not rejected, or null if no end was found. Those values may form
 * several pieces, each around a local maximum, so the walks begin at the outermost maxima within the cut.
 */
export function* profileInterval(step: Qmle, name: string, options: ProfileOptions): Work<[number, number] | null> {
  const profile = profileLikelihood(step, name)
  const cut = options.cutScale * normalQuantile((1 + options.confidence) / 2) ** 2
  const peaks = [profile.estimate, ...(yield* profile.otherMaxima())]
    .filter(({ deviance }) => deviance < cut)
    .sort((a, b) => a.value - b.value)
  const stride = Math.sqrt(cut) * Math.min(curvatureError(step, name) || Infinity, 0.05 * profile.unit)
  const low = yield* endOf(profile, cut, peaks[0], -stride)
  if (low === undefined) return null
  const high = yield* endOf(profile, cut, peaks[peaks.length - 1], stride)
  return high === undefined ? null : [low, high]
}
