import type { ReactNode } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { bundle, quoted } from "../core/build/bundle.ts";
import { pinPackages } from "../core/build/plugins.ts";
import { cached } from "../core/support/cache.ts";
import { inPackage, packageRoot, readSource } from "../core/support/paths.ts";

export interface PageParts {
  title: string;
  body: ReactNode;
  /** JSON for the script, by element id. */
  data: Record<string, unknown>;
  /** The script's entry, relative to harness/. */
  script: string;
}

const scripts = new Map<string, Promise<string>>();

/** Charts are drawn with a stand-in for the DOM, which a page does not need. */
const OWN_DOM = `export const parseHTML = (html) => ({ document: new DOMParser().parseFromString(html, "text/html") });`;

async function buildScript(entry: string): Promise<string> {
  const { code } = await bundle({
    modules: { "virtual:entry": `import ${quoted(inPackage("harness", entry))};`, "virtual:dom": OWN_DOM },
    plugins: [
      pinPackages({ react: packageRoot, "react-dom": packageRoot }),
      {
        name: "statebench:dom",
        enforce: "pre",
        resolveId: { filter: { id: /^linkedom$/ }, handler: () => "\0virtual:dom" },
      },
    ],
    minify: true,
  });
  return code.replace(/<(?=\/script|!--)/gi, "\\x3C");
}

/** One file that needs nothing else, and is not allowed to fetch anything. */
export async function renderPage({ title, body, data, script }: PageParts): Promise<string> {
  const code = cached(scripts, script, () => buildScript(script));
  const json = Object.entries(data).map(
    ([id, value]) =>
      `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`,
  );
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">`,
    '<link rel="icon" href="data:,">',
    renderToStaticMarkup(<title>{title}</title>),
    `<style>${readSource(inPackage("harness/report/page.css"))}</style>`,
    "<noscript><style>.needs-script{display:none}</style></noscript></head><body>",
    renderToStaticMarkup(body),
    ...json,
    `<script>${await code}</script></body></html>\n`,
  ].join("\n");
}
