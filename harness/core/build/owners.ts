import { inPackage, slashed } from "../support/paths.ts";

export const APP = "app";
export const HARNESS = "harness";

/** The package that a module belongs to, and that package's folder. */
export function packageOf(file: string): { name: string; folder: string } | undefined {
  if (file.startsWith(`${inPackage()}/`) && !file.slice(inPackage().length).includes("/node_modules/"))
    return undefined;
  const [, folder, name] = /^(.*\/node_modules\/((?:@[^/]+\/)?[^/]+))\//.exec(slashed(file)) ?? [];
  return folder && name && name !== "statebench" ? { name, folder } : undefined;
}

/** Whose code a module is: a package's, the harness's, or the app's (its scenario and its store). */
export function ownerOf(file: string): string {
  const isVirtual = file.includes("\0") || !/^(\/|[a-z]:\/)/i.test(file);
  if (isVirtual || file.startsWith(inPackage("harness/"))) return HARNESS;
  const owner = packageOf(file)?.name ?? APP;
  return owner === "tinybench" ? HARNESS : owner;
}
