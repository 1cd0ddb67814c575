import { readdirSync } from "node:fs";
import type { Claim } from "../../../scenarios/claims/claim.ts";
import { inPackage } from "../../core/support/paths.ts";

export interface ClaimEntry extends Claim {
  number: number;
  /** In scenarios/claims. */
  file: string;
}

/** Each file of scenarios/claims whose name starts with its number. */
export const claimCatalog: readonly ClaimEntry[] = await Promise.all(
  readdirSync(inPackage("scenarios/claims"))
    .filter((file) => /^\d+-/.test(file))
    .sort()
    .map(async (file) => {
      const claim: Claim = (await import(/* @vite-ignore */ `../../../scenarios/claims/${file}`)).default;
      return { number: Number.parseInt(file, 10), file, ...claim };
    }),
);
