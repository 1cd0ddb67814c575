import { plural } from "../report/format.ts";
import { renderPage } from "../report/page.tsx";
import type { Entry } from "./entries.ts";
import { buildTimeline } from "./timeline.ts";

/** Each comparison's figures are embedded apart, so that the page parses only the one that it shows. */
export function renderHistory(entries: readonly Entry[], damaged: string[]): Promise<string> {
  const { timeline, series } = buildTimeline(entries, damaged);
  const body = (
    <>
      <header>
        <h1>statebench history</h1>
        <p>{`${plural(entries.length, "run")}, ${timeline.runs[0]?.date} to ${timeline.runs.at(-1)?.date}`}</p>
        {damaged.map((message) => (
          <p key={message} className="warning">{`Left out. ${message}`}</p>
        ))}
      </header>
      <main id="history">
        <noscript>The charts need JavaScript.</noscript>
      </main>
    </>
  );
  const data = {
    timeline,
    ...Object.fromEntries(series.map((figures, index) => [`series-${index}`, figures])),
  };
  return renderPage({ title: "statebench history", body, data, script: "history/client.tsx" });
}
