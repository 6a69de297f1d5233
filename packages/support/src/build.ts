declare const BUILD: string | undefined

/** The version and a hash of the source, such as `0.3.0+3f9c1a7be204`. Two builds that differ may give other numbers. */
export const build: string = typeof BUILD === "string" ? BUILD : "unbuilt"
