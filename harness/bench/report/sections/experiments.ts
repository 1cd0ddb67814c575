import { groupBy, unique } from "../../../core/results/keys.ts";
import type { ClaimFinding, ConcurrentFinding } from "../../../core/results/schema.ts";
import { type Block, tableOf, text } from "../../../report/document.ts";
import { formatEstimate, NONE } from "../../../report/format.ts";
import type { Results } from "../../results.ts";
import { hydrationSentences, hydrationTable, notHydrated } from "../findings/hydration.ts";

export function concurrentBlocks({ concurrent }: Results): Block[] {
  if (!concurrent?.length) return [];
  const checks = unique(concurrent.map(({ check }) => check));
  const outcome = (finding: ConcurrentFinding | undefined): string =>
    finding?.status !== "ok" ? NONE : finding.passed ? "pass" : "FAIL";
  const byStore = [...groupBy(concurrent, ({ store }) => store)];
  const broken = byStore.flatMap(([store, findings]) => {
    const failed = findings.find(({ status }) => status !== "ok");
    return failed ? `${store} (${failed.status}): ${failed.observed}` : [];
  });
  const columns = ["store", ...checks.map((_, index) => String(index + 1))];
  const rows = byStore.map(([store, findings]) => [
    store,
    ...checks.map((check) => outcome(findings.find((finding) => finding.check === check))),
  ]);
  return [
    ...tableOf("table.concurrent", "Behaviour under concurrent rendering, by check", columns, [0], rows),
    { type: "list", items: [...checks.map((check, index) => `Check ${index + 1}: ${check}`), ...broken] },
    text(
      "A screen tears when components that read one value show different ones. A store built on useSyncExternalStore avoids that by rendering at once, and so gives up interruption and branching by design.",
    ),
  ];
}

export function hydrationBlocks({ hydration }: Results): Block[] {
  if (!hydration?.length) return [];
  return [
    text(
      "The server streams a heading, and a list of 100 rows behind Suspense. In the browser, an effect restores a saved theme while the list's code is still on its way. Each store is made for each request.",
    ),
    ...hydrationTable(hydration),
    ...notHydrated(hydration).map(text),
    ...hydrationSentences(hydration).map(text),
    text(
      "The renders are those of hydrating, first with no saved theme and then with one set at once. A list that is thrown away is never hydrated, so fewer can be worse.",
    ),
  ];
}

const VERDICTS = {
  holds: "Holds",
  "does-not-hold": "Does not hold",
  depends: "Depends",
  unclear: "Too close to call",
};

function claimBlock({ number, text: claim, verdict, reason, evidence, source }: ClaimFinding): Block {
  const isPartial =
    ["holds", "does-not-hold"].includes(verdict) &&
    evidence.some(({ role, outcome }) => role === "test" && outcome === "unclear");
  return {
    type: "finding",
    id: `claim.${number}`,
    title: `${number}. ${claim}`,
    opening: `${VERDICTS[verdict]}${isPartial ? " in the cases that could be told" : ""}.`,
    text: reason,
    more: [
      {
        type: "table",
        id: `table.claim.${number}`,
        title: "What was measured",
        columns: ["figure", "measured", "role", "rule", "met"],
        wordColumns: [0, 2, 3, 4],
        rows: evidence.map((figure) => [
          figure.label,
          formatEstimate(figure),
          figure.role,
          figure.rule ?? NONE,
          figure.outcome ?? NONE,
        ]),
      },
      { type: "code", title: source.file, language: "tsx", text: source.text },
    ],
  };
}

export function claimBlocks({ claims }: Results): Block[] {
  if (!claims?.length) return [];
  return [
    text("Each claim is tested in one or more cases. It depends if it is true in some and false in others."),
    { type: "group", blocks: claims.map(claimBlock) },
  ];
}
