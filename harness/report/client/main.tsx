import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import type { Results } from "../../results/schema.ts";
import { summarize } from "../../results/summary.ts";
import { colourScale } from "../colours.ts";
import { standalone } from "../standalone-svg.ts";
import { Advisor } from "./advisor.tsx";
import { CellDetails } from "./cell-details.tsx";
import { embedded } from "./controls.tsx";
import { Overview } from "./overview.tsx";

const results = embedded<Results>("results");
const tables = summarize(results);

const tools: Record<string, ReactNode> = {
  overview: <Overview results={results} tables={tables} />,
  advisor: <Advisor tables={tables} />,
  cell: <CellDetails tables={tables} colourOf={colourScale(results.stores)} />,
};
for (const element of document.querySelectorAll<HTMLElement>("[data-tool]")) {
  // At once, so that the page has its full height before it scrolls to a link.
  flushSync(() => createRoot(element).render(tools[element.dataset.tool ?? ""]));
}

/** A link to a folded table unfolds it. */
function reveal(): void {
  const target = document.getElementById(location.hash.slice(1));
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}
window.addEventListener("hashchange", reveal);
reveal();

async function copy(button: HTMLElement, code: Element): Promise<void> {
  const label = button.dataset.label ?? button.textContent;
  button.dataset.label = label ?? "";
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected: press Ctrl+C or ⌘C";
  }
  setTimeout(() => {
    button.textContent = label;
  }, 2500);
}

function save(name: string, svg: Element): void {
  const link = document.createElement("a");
  link.href = `data:image/svg+xml,${encodeURIComponent(standalone(new XMLSerializer().serializeToString(svg)))}`;
  link.download = name;
  link.click();
}

document.addEventListener("click", ({ target }) => {
  const button = (target as Element).closest("button");
  const code = button?.parentElement?.querySelector("code");
  const svg = button?.parentElement?.querySelector("svg");
  if (button?.dataset.copy && code) void copy(button, code);
  if (button?.dataset.save && svg) save(button.dataset.save, svg);
});
