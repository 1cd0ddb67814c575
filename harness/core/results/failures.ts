import type { Failure } from "./schema.ts";

/** The `step` of a failure that came before any page. */
export const BUILD_STEP = "the build";

export const describeFailure = ({ message, at }: Failure): string =>
  `${message}${at ? ` (at ${at.join(", from ")})` : ""}`;
