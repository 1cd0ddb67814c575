// A journey through a user's own app, as a kind of run.
import type { Kind } from "../kind/kind.ts";
import { change, versionChanges } from "../results/differences.ts";
import type { Results, Round } from "../results/schema.ts";
import { UsageError } from "../support/errors.ts";
import { prepareJourney } from "./measurement.ts";
import { forJourneys, optionsOf, planJourney } from "./plan.ts";
import { csvFiles } from "./report/csv.ts";
import { details, summary } from "./report/ending.ts";
import { whyUnlike } from "./step-ending.ts";

/** The first method wrote a negative time for a step that loaded a page. Such rounds are left out. */
function withoutNegativeTimes(stored: Results): Results {
  const isSound = (round: Round): boolean => !(Number(round?.frames?.[0]) < 0);
  for (const cell of !stored.method?.journeys && Array.isArray(stored.cells) ? stored.cells : []) {
    if (!Array.isArray(cell?.rounds) || cell.rounds.every(isSound)) continue;
    cell.rounds = cell.rounds.filter(isSound);
    cell.notes = [
      ...[cell.notes ?? []].flat(),
      "Rounds whose time was recorded wrongly are left out. Measure again for this step's time.",
    ];
  }
  return stored;
}

function ungatedBetween(base: Results, head: Results): Map<string, string> {
  const [older = 1, newer = 1] = [base, head].map(({ method }) => method?.journeys ?? 1).sort();
  return new Map(
    [...base.stores, ...head.stores].flatMap(({ id, uses = [] }): [string, string][] => {
      const missed = uses.filter((feature) => {
        const followedSince = feature === "IndexedDB" ? 3 : 2;
        return older < followedSince && newer >= followedSince;
      });
      const reason = `The method of journeys changed between these runs, and only the newer follows what "${id}" uses (${missed.join(", ")}). So its counts do not gate here. Measure the base again.`;
      return missed.length > 0 ? [[id, reason]] : [];
    }),
  );
}

/** Of two apps, the baseline is the base. */
function asPair(results: Results): Results | undefined {
  const { stores, settings } = results;
  const head = stores.length === 2 ? stores.find(({ id }) => id !== settings?.baseline) : undefined;
  return (
    head && { ...results, stores: stores.map((app) => (app === head ? app : { ...app, baseOf: head.id })) }
  );
}

export const journeys: Kind = {
  configFor: forJourneys,
  async plan(request, cwd) {
    const plan = await planJourney(request, cwd);
    return (base, hooks) => prepareJourney(plan, base, hooks);
  },
  async requestFor(settings, _, { apps }) {
    if (settings.journey?.isRedacted && !apps)
      throw new UsageError(
        "The results do not keep an address's query or credentials. Give the same --app flags again with --resume.",
      );
    return { ...optionsOf(settings), ...(apps && { apps }) };
  },
  changesSince: (earlier, now) => [
    // The apps' React is learnt only as they are visited.
    ...versionChanges({ ...earlier, stores: [] }, now),
    ...change("the apps", earlier.settings?.stores.join(), now.settings?.stores.join()),
  ],
  mend: withoutNegativeTimes,
  versionsOf: (method) => ({ journeys: method?.journeys ?? 1 }),
  hasSizes: false,
  chartsRatios: false,
  // An app grows by a few components with every feature. How its updates fall into commits depends on timing.
  limits: {
    thresholds: { renders: 5, mounts: 5, "component-calls": 5, commits: 20 },
    floors: { renders: 6, mounts: 6, "component-calls": 6, commits: 2 },
  },
  whyUnlike,
  quotesErrors: false,
  ungatedBetween,
  asPair,
  whyNotInBase: (app) =>
    `The app "${app}" has no version at the base commit: it needs a \`dir\` or a \`serve\` command in the repository.`,
  summary,
  details,
  filesOf: csvFiles,
  loadReport: async () => (await import("./report/journey-report.ts")).journeyReport,
};
