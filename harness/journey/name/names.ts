// Recovers the names of minified components: a function's code gives its place in a script, and the
// script's source map gives the place in the source.
import path from "node:path";
import type { Source } from "../page/protocol.ts";
import { type Place, Scripts } from "./scripts.ts";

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

/** Where a function is in a script, unless another has the same code and nothing tells them apart. */
function offsetIn(text: string, { code = "", name }: Source): number | undefined {
  const offsets: number[] = [];
  for (let at = text.indexOf(code); at >= 0; at = text.indexOf(code, at + 1)) offsets.push(at);
  const isAssigned = (at: number): boolean =>
    /([\w$]+)\s*=\s*\(?$/.exec(text.slice(Math.max(0, at - 80), at))?.[1] === name;
  const likely = offsets.length > 1 ? offsets.filter(isAssigned) : offsets;
  return likely.length === 1 ? likely[0] : undefined;
}

function nameInSource({ lines, line, column }: Place): string | undefined {
  const here = lines[line - 1] ?? "";
  const before = [
    ...lines.slice(Math.max(0, line - 8), line - 1),
    here.slice(Math.max(0, column - 300), column),
  ].join("\n");
  const declarations = before.split(/\b(?:const|let|var)\s/);
  return DECLARED.exec(here.slice(column))?.[1] ?? ASSIGNED.exec(declarations.at(-1)?.slice(-300) ?? "")?.[1];
}

/** Where the function's own identifier is. A map without its sources still names that. */
function identifierOffset(
  text: string,
  offset: number,
  { name = "", code = "" }: Source,
): number | undefined {
  const keyword = /^(?:function|class)\s+(?=[\w$])/.exec(code)?.[0];
  if (keyword) return offset + keyword.length;
  const assignment = [`${name}=`, `${name}=(`].find((start) => name && text.endsWith(start, offset));
  return assignment ? offset - assignment.length : undefined;
}

export interface Component {
  name: string;
  place?: Place;
  isCompiled?: boolean;
}

/** The components of one app. */
export class Names {
  readonly scripts = new Scripts();
  private readonly known = new Map<string, Promise<Component>>();
  /** How many components keep a name that looks minified. */
  minified = 0;

  private async recover(source: Source): Promise<Component> {
    const { name = "" } = source;
    for (const [url, script] of this.scripts.byUrl) {
      const text = await script.text;
      const offset = offsetIn(text, source);
      const place = offset === undefined ? undefined : await this.scripts.placeAtOffset(url, offset);
      if (offset === undefined || !place) continue;
      // An arrow function that the minifier has moved may have a place only for its first parameter.
      const inside = source.code?.startsWith("(") && (await this.scripts.placeAtOffset(url, offset + 1));
      const moved = !nameInSource(place) && inside && nameInSource(inside);
      if (moved) return { name: moved, place: inside };
      const identifierAt = identifierOffset(text, offset, source);
      const found =
        nameInSource(place) ??
        (identifierAt === undefined
          ? undefined
          : (await this.scripts.placeAtOffset(url, identifierAt))?.name);
      return {
        name: found || (name.length > 3 ? name : `${path.posix.basename(place.file)}:${place.line}`),
        place,
      };
    }
    return { name: name || "Anonymous" };
  }

  /** The function as the source has it, whatever its display name. */
  locate(source: Source): Promise<Component> {
    if (!source.code) return Promise.resolve({ name: "Anonymous" });
    const key = `${source.name} ${source.code}`;
    const component = this.known.get(key) ?? this.recover(source);
    this.known.set(key, component);
    return component;
  }

  async componentOf(source: Source): Promise<Component> {
    const { displayName, wraps } = source;
    const found = await this.locate(wraps ?? source);
    // A wrapper's display name is made from the minified name of what it wraps.
    if (wraps) return { ...found, name: `${displayName?.split("(")[0] ?? "wrapped"}(${found.name})` };
    if (!displayName && !found.place && (source.name ?? "").length <= 2) this.minified++;
    return { ...found, name: displayName || found.name, isCompiled: source.isCompiled };
  }
}
