import * as Flag from "../Flag.js"

export const jsonFlag = { json: Flag.boolean("Print JSON, and nothing else, on stdout") }
