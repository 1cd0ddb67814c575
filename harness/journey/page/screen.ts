// What a document shows, to tell whether a step changed it.
import { roots } from "./activity.ts";
import type { Screen } from "./protocol.ts";

export function screen(): Screen {
  const tops = roots().flatMap((root) => [...root.children] as HTMLElement[]);
  // What was typed or ticked is in no attribute.
  const fields = roots().flatMap((root) =>
    Array.from(
      root.querySelectorAll<HTMLInputElement>("input, textarea, select"),
      ({ value, checked }) => `${value} ${checked}`,
    ),
  );
  return {
    // biome-ignore lint/performance/useDomNodeTextContent: what a style hides is not on the screen
    text: tops.map(({ innerText }) => innerText).join(),
    markup: [...tops.map(({ outerHTML }) => outerHTML), ...fields].join(),
  };
}
