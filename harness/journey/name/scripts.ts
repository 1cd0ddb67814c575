// An app's scripts and their source maps: from a place in a script to the place in the source.
import {
  decodedMappings,
  FlattenMap,
  isIgnored,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from "@jridgewell/trace-mapping";

const FETCH_MS = 20_000;
const UNNAMED_PACKAGE = "a package";

export interface Script {
  text: Promise<string>;
  lines?: Promise<string[]>;
  map?: Promise<TraceMap | undefined>;
  header?: string;
}

/**
 * Next.js copies the paths of a package's own map as they are, such as ../../src/index.ts. Resolved, they
 * would pass for the app's files.
 */
function withPackagePaths(key: string, value: unknown): unknown {
  if (key !== "sources" || !Array.isArray(value)) return value;
  return value.map((source: string | null) => {
    const file = /^webpack:\/\/_N_E\/(?:\.\.\/)+(src\/.*)/.exec(source ?? "")?.[1];
    if (!file) return source;
    const name = /^src\/(client|shared|lib|server|build)\//.test(file) ? "next" : UNNAMED_PACKAGE;
    return `node_modules/${name}/${file}`;
  });
}

/** Gets a file with a page's cookies and credentials. */
export type Loader = (url: string) => Promise<string>;

/** Create React App names the app's files from inside src/, and everything else from above it. */
const withSrc = (sources: readonly (string | null)[]): (string | null)[] =>
  sources.map((source) => (source && !/^(\.\.\/|\w+:)/.test(source) ? `src/${source}` : source));

function parseMap(json: string, url: string): TraceMap {
  const map = JSON.parse(json, withPackagePaths);
  const isCreateReactApp =
    url.includes("/static/js/") &&
    !map.sourceRoot &&
    !map.sources?.some((source: string) => /^(webpack:|(\.+\/)*src\/)/.test(source));
  if (isCreateReactApp && map.sources) map.sources = withSrc(map.sources);
  // An absolute root is a folder of the machine that built it, and only its last src/ is part of the project.
  if (/^(\/|[a-z]:[/\\]|(file|https?):)/i.test(map.sourceRoot ?? ""))
    map.sourceRoot = /.*[/\\](src(?:[/\\].*)?)$/.exec(map.sourceRoot)?.[1]?.replaceAll("\\", "/");
  return new FlattenMap(map);
}

/** A plugin may rewrite a script after its map was made. The map's places then fall inside words, or beyond their lines. */
function fits(map: TraceMap, text: string): boolean {
  const lines = text.split("\n");
  const samples = decodedMappings(map).flatMap((segments, line) =>
    segments
      .filter((_, at) => at % 50 === 1)
      .map(([column]) => lines[line]?.slice(column - 1, column + 1) ?? ""),
  );
  return samples.filter((around) => /^(\w\w)?$/.test(around)).length <= samples.length / 10;
}

async function fetchMap(
  url: string,
  { text, header }: Script,
  asThePage?: Loader,
): Promise<TraceMap | undefined> {
  // Hidden source maps lie beside their scripts, which do not name them.
  const named = header ?? [...(await text).matchAll(/\/\/[#@] sourceMappingURL=(\S+)\s*$/gm)].at(-1)?.[1];
  const plainly: Loader = async (place) =>
    (await fetch(place, { signal: AbortSignal.timeout(FETCH_MS), redirect: "error" })).text();
  for (const load of asThePage ? [plainly, asThePage] : [plainly]) {
    try {
      const place = new URL(named ?? `${new URL(url).pathname}.map`, url);
      if (place.protocol !== "data:" && place.origin !== new URL(url).origin) return undefined;
      const map = parseMap(await load(place.href), url);
      return fits(map, await text) ? map : undefined;
    } catch {
      // It is not there, or it is behind a login.
    }
  }
  return undefined;
}

export interface Place {
  /** As its author would write it, such as src/cart.tsx. */
  file: string;
  line: number;
  column: number;
  /** The identifier there, if the map has it. */
  name?: string;
  /** The file's lines, if the map has them. */
  lines: string[];
  /** The package that holds it. The app's own files have none. */
  library?: string;
}

function libraryOf(map: TraceMap, source: string): string | undefined {
  const name = [...source.matchAll(/node_modules\/((?:@[^/]+\/)?[^/.][^/]*)/g)].at(-1)?.[1];
  // Next.js ships React inside itself.
  if (name === "next")
    return /\/compiled\/(react(-dom)?|scheduler)(-experimental)?\//.exec(source)?.[1] ?? name;
  return name ?? (isIgnored(map, source) ? UNNAMED_PACKAGE : undefined);
}

type Position = Parameters<typeof originalPositionFor>[1];

const splitFiles = new WeakMap<TraceMap, Map<string, string[]>>();

function placeIn(map: TraceMap, at: Position): Place | undefined {
  const { source, line, column, name } = originalPositionFor(map, at);
  if (source === null) return undefined;
  const files = splitFiles.get(map) ?? new Map<string, string[]>();
  splitFiles.set(map, files);
  if (!files.has(source)) files.set(source, sourceContentFor(map, source)?.split(/\r?\n/) ?? []);
  const file = source
    .replace(/^\w+:\/\/(@[^/]*\/)?[^/]*\/(\[project\]\/)?|\?.*/g, "")
    .replace(/^(\.*\/)+/, "");
  return {
    file,
    line,
    column,
    name: name ?? undefined,
    lines: files.get(source) ?? [],
    library: libraryOf(map, source),
  };
}

export class Scripts {
  readonly byUrl = new Map<string, Script>();
  /** Through the page that is being read. */
  asThePage?: Loader;

  note(url: string, text: Promise<string>, headers: Record<string, string>): void {
    const header = Object.entries(headers).find(([name]) => /^(x-)?sourcemap$/i.test(name))?.[1];
    this.byUrl.set(url, { text: text.catch(() => ""), header });
  }

  /** `line` is from 1, and `column` from 0. */
  async placeOf(url: string, at: Position): Promise<Place | undefined> {
    const script = this.byUrl.get(url);
    if (!script) return undefined;
    script.map ??= fetchMap(url, script, this.asThePage);
    const map = await script.map;
    return map && placeIn(map, at);
  }

  async placeAtOffset(url: string, offset: number): Promise<Place | undefined> {
    const before = ((await this.byUrl.get(url)?.text) ?? "").slice(0, offset);
    let line = 1;
    for (let end = before.indexOf("\n"); end >= 0; end = before.indexOf("\n", end + 1)) line++;
    return this.placeOf(url, { line, column: offset - before.lastIndexOf("\n") - 1 });
  }

  /** A minifier writes a function that is called once into its call, whose own place is then lost. Its arguments have that. */
  private async placeOfCall(url: string, line: number, column: number): Promise<Place | undefined> {
    const script = this.byUrl.get(url);
    if (!script) return undefined;
    script.lines ??= script.text.then((text) => text.split("\n"));
    const isInlined = /^}\)?\(|^.}\(/.test(
      (await script.lines)[line - 1]?.slice(column - 2, column + 1) ?? "",
    );
    return this.placeOf(
      url,
      isInlined ? { line, column: column + 1, bias: LEAST_UPPER_BOUND } : { line, column },
    );
  }

  /** The frames of a stack that have a place in the source, innermost first. */
  async framesOf(stack = ""): Promise<Place[]> {
    const frames = [...stack.matchAll(/(https?:\/\/\S+?):(\d+):(\d+)\)?$/gm)].map(
      ([, url = "", line, column]) => this.placeOfCall(url, Number(line), Number(column) - 1),
    );
    return (await Promise.all(frames)).flatMap((place) => place ?? []);
  }

  private async hasKey(word: string): Promise<boolean> {
    if (!/^[A-Za-z_$][\w$]*$/.test(word)) return false;
    for (const { text } of this.byUrl.values())
      if (new RegExp(`[{,.]\\s*${word.replaceAll("$", "\\$")}(?![\\w$])`).test(await text)) return true;
    return false;
  }

  /** Those that the app's code has. The keys of a dictionary are data, and become "…". */
  async keysInCode(keys: readonly string[]): Promise<string[]> {
    const shown = keys.map(async (key) => ((await this.hasKey(key)) ? key : "…"));
    return [...new Set(await Promise.all(shown))];
  }
}
