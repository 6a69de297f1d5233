import { expect, it } from "vitest"
import { optionsPage } from "../build/reference/options.js"

it("docs/reference/options.md is what the source says (npm run docs rewrites it)", async () => {
  await expect(await optionsPage()).toMatchFileSnapshot("../docs/reference/options.md")
})
