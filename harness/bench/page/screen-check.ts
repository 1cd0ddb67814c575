import type { Probe } from "../../../contracts/scenario-contract.ts";
import { WrongOutput } from "./failures.ts";

const CONTROLS = ["INPUT", "TEXTAREA", "SELECT"];

const labelOf = (element: Element): string => element.getAttribute("data-probe") ?? "";

const textOf = (element: Element): string =>
  (CONTROLS.includes(element.tagName) ? (element as HTMLInputElement).value : element.textContent) ?? "";

function describe(probes: readonly Probe[], index: number): string {
  const probe = probes[index];
  if (!probe) return "nothing more";
  const [label, text] = probe;
  const isSame = ([other]: Probe): boolean => other === label;
  const place =
    probes.filter(isSame).length > 1 ? ` #${probes.slice(0, index + 1).filter(isSame).length}` : "";
  return `${label}${place} = ${JSON.stringify(text)}`;
}

export function checkScreen(container: Element, expected: readonly Probe[], step: string): void {
  const elements = container.querySelectorAll("[data-probe]");
  for (let index = 0; index < Math.max(expected.length, elements.length); index++) {
    const probe = expected[index];
    const element = elements[index];
    if (probe && element && probe[0] === labelOf(element) && probe[1] === textOf(element)) continue;
    const found = Array.from(elements, (each): Probe => [labelOf(each), textOf(each)]);
    throw new WrongOutput({ step, expected: describe(expected, index), found: describe(found, index) });
  }
}
