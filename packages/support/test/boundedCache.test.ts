import { setImmediate } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { expect, it } from "vitest"
import { boundedCache } from "../src/boundedCache.js"

setFlagsFromString("--expose-gc")
const collectGarbage = runInNewContext("gc")

it.each([[undefined], [{}]])("keeps the last values and those in use, and frees the rest (owner %j)", async (owner) => {
  const cached = boundedCache(3)
  const made = []
  const get = (key) => cached(key, () => ({ order: made.push(key) }), owner)
  const inUse = get("a")
  for (const key of "bcdef") get(key)
  await setImmediate()
  collectGarbage()
  for (const key of "def") get(key)
  expect(get("a")).toBe(inUse)
  get("b")
  expect(made.join("")).toBe("abcdefb")
})
