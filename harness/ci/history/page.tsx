import { Blocks } from "../../report/blocks-view.tsx";
import { renderPage } from "../../report/page.tsx";
import { changeBlocks, coverageOf } from "./changes.ts";
import type { PageData } from "./client.tsx";
import { byInterest, type Timeline } from "./timeline.ts";
import { comparisonTitle } from "./titles.ts";

/** More would push the charts off the first screens. */
const COMMITS_IN_VIEW = 10;

export function renderHistory(timeline: Timeline, damaged: readonly string[]): Promise<string> {
  const { runs, stores, series, regressions } = timeline;
  const all = changeBlocks(timeline).map((block) => ({ ...block, id: "all-regressions" }));
  const hasMore = new Set(regressions.map(({ run }) => run)).size > COMMITS_IN_VIEW;
  const body = (
    <>
      <header>
        <h1>statebench history</h1>
        <p>{coverageOf(timeline)}</p>
        {damaged.map((message) => (
          <p key={message} className="warning">{`Left out. ${message}`}</p>
        ))}
      </header>
      <main className="history">
        <Blocks blocks={changeBlocks(timeline, COMMITS_IN_VIEW)} />
        {hasMore && <Blocks blocks={[{ type: "fold", title: "All of them", blocks: all }]} />}
        <div id="history">
          <noscript>The charts need JavaScript.</noscript>
        </div>
      </main>
    </>
  );
  const [first] = byInterest(timeline);
  const page: PageData = {
    runs,
    stores,
    titles: series.map(comparisonTitle),
    first: first ? series.indexOf(first) : 0,
  };
  const data = {
    timeline: page,
    ...Object.fromEntries(series.map((one, index) => [`series-${index}`, one])),
  };
  return renderPage({ title: "statebench history", body, data, script: "ci/history/client.tsx" });
}
