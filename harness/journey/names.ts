// Recovers the names of minified components: a function's code gives its place in a script, and the
// script's source map gives the place in the source.
import path from "node:path";
import { FlattenMap, originalPositionFor, sourceContentFor, type TraceMap } from "@jridgewell/trace-mapping";
import type { Source } from "../page/journey/protocol.ts";

const FETCH_MS = 20_000;
const NAME = "[\\p{L}_$][\\p{L}\\p{N}_$]*";
/** `function Row` or `class Row`, where the function starts. */
const DECLARED = new RegExp(
  `^(?:export\\s+)?(?:default\\s+)?(?:async\\s+)?(?:function\\s*\\*?\\s*|class\\s+)(?!extends\\b)(${NAME})`,
  "u",
);
/** `const Row: FC = memo(forwardRef<A, B>(`, just before the function. */
const ASSIGNED = new RegExp(
  `(${NAME})\\s*(?::(?:[^=;]|=>)+?)?(?<![=!<>])=\\s*(?:(?:/\\*.*?\\*/\\s*)?[\\w$.]+(?:<[^;]*?>)?\\(\\s*)*\\(?\\s*$`,
  "u",
);

interface Script {
  text: Promise<string>;
  map?: Promise<TraceMap | undefined>;
  header?: string;
}

async function fetchMap(url: string, { text, header }: Script): Promise<TraceMap | undefined> {
  // Hidden source maps lie beside their scripts, which do not name them.
  const named = header ?? [...(await text).matchAll(/\/\/[#@] sourceMappingURL=(\S+)\s*$/gm)].at(-1)?.[1];
  try {
    const place = new URL(named ?? `${new URL(url).pathname}.map`, url);
    if (place.protocol !== "data:" && place.origin !== new URL(url).origin) return undefined;
    const response = await fetch(place, { signal: AbortSignal.timeout(FETCH_MS), redirect: "error" });
    return new FlattenMap(await response.text());
  } catch {
    return undefined;
  }
}

/** Where a function is in a script, unless another has the same code and nothing tells them apart. */
function offsetIn(text: string, { code = "", name }: Source): number | undefined {
  const offsets: number[] = [];
  for (let at = text.indexOf(code); at >= 0; at = text.indexOf(code, at + 1)) offsets.push(at);
  const isAssigned = (at: number): boolean =>
    /([\w$]+)\s*=\s*\(?$/.exec(text.slice(Math.max(0, at - 80), at))?.[1] === name;
  const likely = offsets.length > 1 ? offsets.filter(isAssigned) : offsets;
  return likely.length === 1 ? likely[0] : undefined;
}

function nameAt(
  map: TraceMap,
  text: string,
  offset: number,
  { name = "", code = "" }: Source,
): string | undefined {
  const original = (at: number): ReturnType<typeof originalPositionFor> => {
    const before = text.slice(0, at);
    let line = 1;
    for (let end = before.indexOf("\n"); end >= 0; end = before.indexOf("\n", end + 1)) line++;
    return originalPositionFor(map, { line, column: at - before.lastIndexOf("\n") - 1 });
  };
  const { source, line, column } = original(offset);
  if (source === null) return undefined;

  const lines = sourceContentFor(map, source)?.split("\n") ?? [];
  const here = lines[line - 1] ?? "";
  const after = here.slice(column);
  const before = [
    ...lines.slice(Math.max(0, line - 4), line - 1),
    here.slice(Math.max(0, column - 300), column),
  ].join("\n");
  const declarations = before.split(/\b(?:const|let|var)\s/);
  const fromSource = DECLARED.exec(after)?.[1] ?? ASSIGNED.exec(declarations.at(-1)?.slice(-300) ?? "")?.[1];
  if (fromSource) return fromSource;

  // A map without its sources still names identifiers.
  const keyword = /^(?:function|class)\s+(?=[\w$])/.exec(code)?.[0];
  const assignment = [`${name}=`, `${name}=(`].find((start) => name && text.endsWith(start, offset));
  const assignedAt = assignment ? offset - assignment.length : undefined;
  const identifierAt = keyword ? offset + keyword.length : assignedAt;
  const mapped = identifierAt === undefined ? undefined : original(identifierAt).name;
  return mapped || (name.length > 3 ? name : `${path.posix.basename(source).split("?")[0]}:${line}`);
}

/** The scripts of one app, and the names that have been found in them. */
export class Names {
  private readonly scripts = new Map<string, Script>();
  private readonly known = new Map<string, Promise<string>>();
  /** How many components keep a name that looks minified. */
  minified = 0;

  has(url: string): boolean {
    return this.scripts.has(url);
  }

  note(url: string, text: Promise<string>, headers: Record<string, string>): void {
    const header = Object.entries(headers).find(([name]) => /^(x-)?sourcemap$/i.test(name))?.[1];
    this.scripts.set(url, { text: text.catch(() => ""), header });
  }

  private async recover(source: Source): Promise<string> {
    for (const [url, script] of this.scripts) {
      const text = await script.text;
      const offset = offsetIn(text, source);
      if (offset === undefined) continue;
      script.map ??= fetchMap(url, script);
      const map = await script.map;
      const name = map && nameAt(map, text, offset, source);
      if (name) return name;
    }
    if ((source.name ?? "").length <= 2) this.minified++;
    return source.name || "Anonymous";
  }

  async nameOf(source: Source): Promise<string> {
    if (source.displayName || !source.code) return source.displayName || "Anonymous";
    const key = `${source.name} ${source.code}`;
    const name = this.known.get(key) ?? this.recover(source);
    this.known.set(key, name);
    return name;
  }
}
