// A step as it would be with perfect selectors: some readers are taken off a context, and React passes them by.
import { type ContextRead, contextOf, type Fiber } from "../../page/fiber.ts";
import { roots } from "./activity.ts";
import type { Subscription } from "./protocol.ts";
import { allFibers } from "./tree.ts";

function without(read: ContextRead | null, context: unknown): ContextRead | null {
  if (!read) return null;
  const next = without(read.next, context);
  return read.context === context ? next : { ...read, next };
}

function reads(fiber: Fiber | undefined, context: unknown): fiber is Fiber {
  for (let read = fiber?.dependencies?.firstContext; read; read = read.next)
    if (read.context === context) return true;
  return false;
}

/** Gives how many of the subscriptions were found, and the size of the tree. */
export function unsubscribe(subscriptions: readonly Subscription[]): { found: number; fibers: number } {
  const fibers = allFibers();
  let found = 0;
  for (const [providerAt, readerAt] of subscriptions) {
    const [provider, reader] = [fibers[providerAt], fibers[readerAt]];
    const context = provider && contextOf(provider);
    if (!context || !reads(reader, context)) continue;
    found++;
    for (const { dependencies } of [reader, reader.alternate ?? reader])
      if (dependencies) dependencies.firstContext = without(dependencies.firstContext, context);
  }
  return { found, fibers: fibers.length };
}

function partsOf(node: Node): string[] {
  if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? [node.nodeValue ?? ""] : [];
  // A bundler adds these as it fetches code, in the order in which that arrives.
  if (node.matches("script, link, style")) return [];
  const { value, checked } = node as HTMLInputElement;
  return [
    `<${node.tagName}`,
    ...[...node.attributes].map((attribute) => `${attribute.name}=${attribute.value}`).sort(),
    ...(node.matches("input, textarea, select") ? [`${value} ${checked}`] : []),
    ...[...node.childNodes].flatMap(partsOf),
    ">",
  ];
}

/** Each tag, attribute and text, so that those which differ between plain visits can be left aside. */
export const screen = (): string[] => [
  location.pathname + location.search + location.hash,
  document.title,
  ...roots().flatMap((root) =>
    (root instanceof ShadowRoot ? [...root.childNodes] : [document.body]).flatMap(partsOf),
  ),
];
