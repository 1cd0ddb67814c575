import type { Probe } from "../../scenarios/scenario-contract.ts";
import { WrongOutput } from "./failures.ts";

function readScreen(container: Element): Probe[] {
  return Array.from(container.querySelectorAll("[data-probe]"), (element): Probe => {
    const isControl = element.matches("input, textarea, select");
    const text = isControl ? (element as HTMLInputElement).value : element.textContent;
    return [element.getAttribute("data-probe") ?? "", text ?? ""];
  });
}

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
  if (expected.length === 0)
    throw new Error("The scenario's expected() is empty, so no screen could be wrong");
  const found = readScreen(container);
  for (let index = 0; index < Math.max(expected.length, found.length); index++) {
    if (expected[index]?.[0] !== found[index]?.[0] || expected[index]?.[1] !== found[index]?.[1]) {
      throw new WrongOutput({ step, expected: describe(expected, index), found: describe(found, index) });
    }
  }
}
