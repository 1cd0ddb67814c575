import { existsSync } from "node:fs";
import path from "node:path";
import semver from "semver";
import type { UserConfig } from "vite";
import { type InstallHooks, installPackages, Offline } from "../../core/build/install.ts";
import type { Memo } from "../../core/memo.ts";
import { memoOf } from "../../core/memo.ts";
import type { Variant } from "../../core/results/schema.ts";
import { UsageError } from "../../core/support/errors.ts";
import { findPackage, inPackage, isCheckout, packageRoot, readManifest } from "../../core/support/paths.ts";
import type { Target } from "../build/target.ts";
import { floorStore, type PlannedStore } from "./stores.ts";

const NOT_COMPILED =
  "It is built without React Compiler, as its documentation says that its components must be.";

/** A store in one variant, with everything that it needs installed. */
export interface Contender
  extends Target,
    Pick<PlannedStore, "spec" | "title" | "group" | "family" | "effort" | "remarks" | "faults"> {
  /** In a run of several variants: the id that it would have alone, and what tells its variant from the others. */
  approach?: string;
  variant?: Variant;
  floor: boolean;
  /** The folder that its source files are named from. */
  project: string;
  /** Set when one of its libraries is not meant for this React: why not. */
  unsupported?: string;
  /** What its wasted renders and bundle size are measured from. */
  reference?: Contender;
  /** The contender that this one is the base commit's version of. */
  baseOf?: string;
}

/** Each variant of a run. One that has only one has nothing to tell apart. */
export function variantsOf({ react, memo = [] }: Field["settings"]): (Variant | undefined)[] {
  if (react.length < 2 && memo.length < 2) return [undefined];
  const reacts = react.length > 1 ? react.map((version) => ({ react: version })) : [{}];
  const memos = memo.length > 1 ? memo.map((way) => ({ memo: way })) : [{}];
  return reacts.flatMap((first) => memos.map((second) => ({ ...first, ...second })));
}

export const contenderId = ({ id }: PlannedStore, variant: Variant = {}): string =>
  [id, ...Object.entries(variant).map((entry) => entry.join("@"))].join("+");

const versionOf = (name: string, from: string): string =>
  readManifest(findPackage(name, from) as string).version;

export const projectReact = (cwd: string): string =>
  findPackage("react", cwd) && findPackage("react-dom", cwd) ? cwd : packageRoot;

/** Where the package keeps libraries that it cannot depend on. scripts/vendor.js says why. */
const VENDOR = inPackage("dist/vendor");

function vendored({ packages = [] }: PlannedStore): Record<string, string> {
  const isCarried = (name: string): boolean => existsSync(path.join(VENDOR, "node_modules", name));
  // A checkout has them as development packages, and its dist/ may be stale.
  return isCheckout ? {} : Object.fromEntries(packages.filter(isCarried).map((name) => [name, VENDOR]));
}

/** Yarn 1 leaves that folder out of a package that it installs from git, so they are then fetched on first use. */
function notCarried(store: PlannedStore): Record<string, string> {
  const pinned = Object.entries((!isCheckout && readManifest(packageRoot).devDependencies) || {});
  return Object.fromEntries(
    pinned.filter(([name]) => store.packages?.includes(name) && !vendored(store)[name]),
  );
}

/** The asked-for React; or else the project's own, for every store alike; or else the pinned one. */
async function reactFolders(
  version: string | undefined,
  cwd: string,
  hooks: InstallHooks,
): Promise<Contender["resolveFrom"]> {
  const from = version
    ? await installPackages({ react: version, "react-dom": version }, hooks)
    : projectReact(cwd);
  const found = versionOf("react", from);
  if (semver.major(found) > 0 && semver.major(found) < 18) {
    throw new UsageError(
      `statebench needs React 18 or later, and this is ${found}. Choose one with --react 19.`,
    );
  }
  return { react: from, "react-dom": from };
}

function whyUnsupported(store: PlannedStore, resolveFrom: Contender["resolveFrom"]): string | undefined {
  const react = versionOf("react", resolveFrom.react);
  if (store.lastReact)
    return semver.major(react) > store.lastReact ? `It runs up to React ${store.lastReact}` : undefined;
  for (const name of store.packages ?? []) {
    const folder = findPackage(name, resolveFrom[name] ?? path.dirname(store.file));
    const range = folder && readManifest(folder).peerDependencies?.react;
    if (range && !semver.satisfies(react, range, { includePrerelease: true }))
      return `${name} declares React ${range}`;
  }
  return undefined;
}

/** The part of a plan that says who takes part. */
export interface Field {
  stores: readonly PlannedStore[];
  settings: { react: readonly string[]; memo?: readonly Memo[]; compiler: boolean };
  /** Further variants, for a few of the stores. They sit out the scenarios in `skips`. */
  extras?: { variant: Variant; stores: readonly PlannedStore[]; skips: string[] }[];
  cwd: string;
  vite?: UserConfig;
}

export async function resolveContenders(
  { stores: all, settings, extras = [], cwd, vite }: Field,
  hooks: InstallHooks,
): Promise<Contender[]> {
  const contenders: Contender[] = [];
  const { react } = settings;
  const usual = variantsOf(settings).map((variant) => ({ variant, stores: all, skips: undefined }));
  for (const { variant, stores, skips } of [...usual, ...extras]) {
    const memo = variant?.memo ?? memoOf(settings);
    const compiler = settings.compiler || memo === "compiler";
    const reactFrom = await reactFolders(variant?.react ?? react[0], cwd, hooks);

    async function resolve(store: PlannedStore): Promise<Contender> {
      const compiled = store.compiler ?? compiler;
      // React 18 lacks the runtime that compiled components call.
      const needsRuntime = compiled && semver.major(versionOf("react", reactFrom.react)) === 18;
      const wanted = {
        ...notCarried(store),
        ...store.onDemand,
        ...(needsRuntime && { "react-compiler-runtime": "1.0.0" }),
      };
      const resolveFrom: Contender["resolveFrom"] = { ...reactFrom, ...vendored(store) };
      // It must share its libraries with the built-in store, whichever versions the project has.
      for (const name of store.isDerived ? (store.packages ?? []) : []) resolveFrom[name] ??= packageRoot;
      let unavailable: string | undefined;
      try {
        const folder = Object.keys(wanted).length > 0 ? await installPackages(wanted, hooks) : packageRoot;
        for (const name of Object.keys(wanted)) resolveFrom[name] = folder;
      } catch (error) {
        if (!(error instanceof Offline)) throw error;
        unavailable = error.message;
      }
      return {
        ...store,
        id: contenderId(store, variant),
        approach: variant && store.id,
        variant,
        floor: !!store.floor,
        remarks: compiler && !compiled ? { ...store.remarks, all: NOT_COMPILED } : store.remarks,
        project: cwd,
        packages: store.packages ?? [],
        resolveFrom,
        vite,
        compiler: compiled,
        lacksMemo: memo !== "hand",
        skips,
        unavailable,
        unsupported: whyUnsupported(store, resolveFrom),
      };
    }

    const floor = await resolve(stores.find((store) => store.floor) ?? floorStore);
    floor.reference = floor;
    for (const store of stores)
      contenders.push(store.floor ? floor : { ...(await resolve(store)), reference: floor });
  }
  if (contenders.length > 0 && contenders.every(({ unavailable }) => unavailable))
    throw new UsageError(contenders[0]?.unavailable);
  return contenders;
}
