export {
  addPower,
  addStudent,
  combine,
  dot,
  filter,
  inverseRoots,
  multiply,
  negativePart,
  reciprocals
} from "./columns"
export { sumLogs } from "./elementary"
export { BLOCK, INPUT, SUMS } from "./layout"
export { pass, setLikelihood, setModel, start } from "./pass"

/** The memory from here on is the caller's. */
export const FREE = (__heap_base + 63) & ~63
