import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"

const isStream = <A, E, R>(items: Iterable<A> | Stream.Stream<A, E, R>): items is Stream.Stream<A, E, R> =>
  Predicate.hasProperty(items, Stream.StreamTypeId)

/** Draws from an iterable one item at a time, where `Stream.fromIterable` would take thousands from a generator. */
export const toStream = <A, E, R>(items: Iterable<A> | Stream.Stream<A, E, R>): Stream.Stream<A, E, R> =>
  isStream(items)
    ? items
    : Stream.suspend(() =>
        Stream.unfold(items[Symbol.iterator](), (iterator) => {
          const next = iterator.next()
          return next.done ? Option.none() : Option.some([next.value, iterator])
        })
      )
