export * from "./columns"

/** The memory from here on is the caller's. */
export const FREE = (__heap_base + 63) & ~63
export * from "./scan"
