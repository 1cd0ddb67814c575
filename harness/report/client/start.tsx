// The page's script. It keeps the view, and which sections are unfolded.
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import type { StoreInfo } from "../../core/results/schema.ts";
import { idsIn } from "../document.ts";
import { idsOf, isSameChoice } from "../names.ts";
import { unpack } from "../packing.ts";
import { buildReport, type ReportKind, type RunReport } from "../report.ts";
import { cellId } from "../sections/tables.ts";
import { choosable, memosIn, type View } from "../view.ts";
import { addressOf, viewInAddress } from "./address.ts";
import { CellDetails } from "./cell-details.tsx";
import { embedded } from "./controls.tsx";
import { ReportPage, type Run } from "./report-page.tsx";

const run = unpack<Run>(embedded("run"));
const { stores } = run.results;
const root = createRoot(document.getElementById("report") as HTMLElement);
let report: RunReport;
let opened: string[] = [];

const reportOf = (view: View): RunReport => buildReport(report.kind, run.results, run.id, view);

/** At once, so that the page has its full height before it scrolls to a link. */
function show(): void {
  flushSync(() =>
    root.render(
      <>
        <ReportPage
          run={run}
          report={report}
          opened={opened}
          onToggle={toggle}
          onChoose={(view) => switchTo(reportOf(view))}
        />
        <CellDetails report={report} />
      </>,
    ),
  );
}

function toggle(section: string, isOpen: boolean): void {
  if (opened.includes(section) === isOpen) return;
  opened = isOpen ? [...opened, section] : opened.filter((id) => id !== section);
  show();
}

function switchTo(other: RunReport): void {
  report = other;
  history.replaceState(null, "", addressOf(report.kind, run.results, report.view));
  show();
}

/** The section that has an id. A cell has a dialog, and needs none. */
function holderOf(id: string, { sections, everyWay }: RunReport): string | undefined {
  if (id.startsWith("cell."))
    return everyWay.some(({ rows }) => rows.map(cellId).includes(id)) ? id : undefined;
  return (sections.find((one) => one.id === id) ?? sections.find(({ blocks }) => idsIn(blocks).includes(id)))
    ?.id;
}

/** Unfolds what the address names, and chooses every store if it is about one that was not chosen. */
function reveal(): void {
  const id = location.hash.slice(1);
  if (id.includes(".") && !holderOf(id, report)) {
    const whole = reportOf({ chosen: idsOf(choosable<StoreInfo>(stores)), memo: memosIn(run.results)[0] });
    if (holderOf(id, whole)) switchTo(whole);
  }
  const holder = (id.includes(".") || run.sections.includes(id)) && holderOf(id, report);
  if (holder) toggle(holder, true);
  const target = document.getElementById(id);
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}

export function start(kind: ReportKind): void {
  report = buildReport(kind, run.results, run.id, viewInAddress(kind, run.results));
  // Going back may lead to an address with another view.
  window.addEventListener("popstate", () => {
    const view = viewInAddress(kind, run.results);
    if (view.memo !== report.view.memo || !isSameChoice(view.chosen, report.view.chosen))
      report = reportOf(view);
    show();
  });
  window.addEventListener("hashchange", reveal);
  show();
  reveal();
}
