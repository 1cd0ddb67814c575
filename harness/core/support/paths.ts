import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";
import { decode } from "./text.ts";

/** Forward slashes on every system, as in the bundler's module ids. */
export const slashed = (file: string): string => file.replaceAll("\\", "/");

/** The nearest folder, from `start` upwards, that holds `name`. */
export function findUp(start: string, name: string): string | undefined {
  if (existsSync(path.join(start, name))) return start;
  const parent = path.dirname(start);
  return parent === start ? undefined : findUp(parent, name);
}

export const packageRoot = findUp(path.dirname(fileURLToPath(import.meta.url)), "package.json") as string;

export const inPackage = (...parts: string[]): string => slashed(path.join(packageRoot, ...parts));

/** As opposed to an installed package, which has no tsconfig. */
export const isCheckout = existsSync(inPackage("tsconfig.json"));

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

export interface Manifest {
  name?: string;
  version: string;
  scripts?: Record<string, string>;
  engines?: Record<string, string>;
  packageManager?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readSource(path.join(folder, "package.json")));
}

/** The folder of an installed package, as seen from `from`. */
export function findPackage(name: string, from: string): string | undefined {
  const owner = findUp(from, path.join("node_modules", name, "package.json"));
  return owner && path.join(owner, "node_modules", name);
}

/** The per-user cache of browsers and of packages installed on demand. */
export function cacheFolder(...parts: string[]): string {
  return path.join(process.env.STATEBENCH_CACHE || envPaths("statebench", { suffix: "" }).cache, ...parts);
}

export function shortHash(...texts: string[]): string {
  return createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 12);
}

/** Source text, with the same line ends whatever system checked it out. */
export const readSource = (file: string): string => decode(readFileSync(file)).replaceAll("\r\n", "\n");
