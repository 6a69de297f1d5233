/** A Vitest reporter that fails the run if a test did not run. A skip that nobody chose would otherwise pass as green. */
import { relative } from "node:path"
import { referenceDir } from "./conformance/reference.js"

/** The one skip that is meant: the conformance tests, where there are no reference files. */
const isExcused = (file) => !referenceDir && file.startsWith("test/conformance/")

export default class FailOnSkip {
  onTestRunEnd(modules) {
    for (const { moduleId, children } of modules) {
      const file = relative(process.cwd(), moduleId)
      if (isExcused(file)) continue
      const skipped = [...children.allSuites()].filter((suite) => suite.state() === "skipped")
      for (const { fullName } of [...skipped, ...children.allTests("skipped")]) {
        console.error(`Skipped, which fails this run: ${file} > ${fullName}`)
        process.exitCode = 1
      }
    }
  }
}
