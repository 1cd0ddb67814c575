import claim1 from "./01-every-consumer.tsx";
import claim2 from "./02-memo-consumer.tsx";
import claim3 from "./03-inline-value.tsx";
import claim4 from "./04-memo-own-state.tsx";
import claim5 from "./05-unstable-dependency.tsx";
import claim6 from "./06-state-and-dispatch.tsx";
import claim7 from "./07-context-per-domain.ts";
import claim8 from "./08-split-list.ts";
import claim9 from "./09-custom-hook.tsx";
import claim10 from "./10-confine-cost.tsx";
import claim11 from "./11-everything-below.tsx";
import claim12 from "./12-prop-drilling.tsx";
import claim13 from "./13-theme-speed.tsx";
import claim14 from "./14-sixty-a-second.ts";
import claim15 from "./15-nearer-provider.tsx";
import claim16 from "./16-provider-stack.tsx";
import claim17 from "./17-ways-to-read.ts";
import claim18 from "./18-portals-and-nesting.tsx";
import claim19 from "./19-create-in-render.tsx";
import claim20 from "./20-local-storage.tsx";
import claim21 from "./21-bundle-size.ts";
import claim22 from "./22-subscribers.tsx";
import claim23 from "./23-compiler.ts";
import type { Claim } from "./claim.ts";

export interface ClaimEntry extends Claim {
  number: number;
  /** Relative to this folder. */
  file: string;
}

export const claimCatalog: readonly ClaimEntry[] = [
  { number: 1, file: "01-every-consumer.tsx", ...claim1 },
  { number: 2, file: "02-memo-consumer.tsx", ...claim2 },
  { number: 3, file: "03-inline-value.tsx", ...claim3 },
  { number: 4, file: "04-memo-own-state.tsx", ...claim4 },
  { number: 5, file: "05-unstable-dependency.tsx", ...claim5 },
  { number: 6, file: "06-state-and-dispatch.tsx", ...claim6 },
  { number: 7, file: "07-context-per-domain.ts", ...claim7 },
  { number: 8, file: "08-split-list.ts", ...claim8 },
  { number: 9, file: "09-custom-hook.tsx", ...claim9 },
  { number: 10, file: "10-confine-cost.tsx", ...claim10 },
  { number: 11, file: "11-everything-below.tsx", ...claim11 },
  { number: 12, file: "12-prop-drilling.tsx", ...claim12 },
  { number: 13, file: "13-theme-speed.tsx", ...claim13 },
  { number: 14, file: "14-sixty-a-second.ts", ...claim14 },
  { number: 15, file: "15-nearer-provider.tsx", ...claim15 },
  { number: 16, file: "16-provider-stack.tsx", ...claim16 },
  { number: 17, file: "17-ways-to-read.ts", ...claim17 },
  { number: 18, file: "18-portals-and-nesting.tsx", ...claim18 },
  { number: 19, file: "19-create-in-render.tsx", ...claim19 },
  { number: 20, file: "20-local-storage.tsx", ...claim20 },
  { number: 21, file: "21-bundle-size.ts", ...claim21 },
  { number: 22, file: "22-subscribers.tsx", ...claim22 },
  { number: 23, file: "23-compiler.ts", ...claim23 },
];
