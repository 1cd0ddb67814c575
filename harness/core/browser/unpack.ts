import { createReadStream, createWriteStream, writeFileSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { extract } from "tar";
import { ensureFolder } from "../support/folders.ts";
import { cacheFolder, findPackage, packageRoot, readManifest } from "../support/paths.ts";

/** A browser, and how to start it. */
export interface Executable {
  path: string;
  isShell: boolean;
  env?: Record<string, string>;
}

/** The fonts that come with the shell are the only ones, so that layout is the same on every machine. */
function fontsConf(folder: string): string {
  const xml = folder.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<?xml version="1.0"?>\n<fontconfig><dir>${xml}/fonts</dir><cachedir>${xml}/font-cache</cachedir></fontconfig>\n`;
}

/**
 * The headless shell from @sparticuz/chromium, if that is installed and can run here. The package's own
 * helper is not used: it trusts whatever it finds in the shared temp folder.
 */
export async function packagedShell(): Promise<Executable | undefined> {
  const source = findPackage("@sparticuz/chromium", packageRoot);
  if (!source || process.platform !== "linux") return undefined;

  const folder = path.resolve(cacheFolder("browser", `shell-${readManifest(source).version}`));
  await ensureFolder(folder, async (draft) => {
    const unpack = (name: string, into: NodeJS.WritableStream): Promise<void> =>
      pipeline(createReadStream(path.join(source, "bin", name)), createBrotliDecompress(), into);
    await unpack("chromium.br", createWriteStream(path.join(draft, "chromium"), { mode: 0o755 }));
    for (const archive of ["al2023", "fonts", "swiftshader"]) {
      await unpack(
        `${archive}.tar.br`,
        extract({ cwd: draft, preserveOwner: false }) as unknown as NodeJS.WritableStream,
      );
    }
    writeFileSync(path.join(draft, "fonts.conf"), fontsConf(folder));
  });

  const libraries = [path.join(folder, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(":");
  return {
    path: path.join(folder, "chromium"),
    isShell: true,
    env: { LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: folder },
  };
}
