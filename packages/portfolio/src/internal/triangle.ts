export * from "@effect-garch/support/triangle"
export { dotAt } from "@effect-garch/support/vectors"
