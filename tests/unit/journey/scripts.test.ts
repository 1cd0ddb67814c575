import { expect, test } from "vitest";
import { Scripts } from "../../../harness/journey/name/scripts.ts";

const URL = "http://127.0.0.1/main.js";

/** The place of a script's start, which is in the first of these sources. */
const placeIn = (...sources) => placeBy({ sources, sourcesContent: sources });

function placeBy(parts, url = URL) {
  const map = { version: 3, names: [], mappings: "AAAA", ...parts };
  const scripts = new Scripts();
  const text = `x\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`;
  scripts.note(url, Promise.resolve(text), {});
  return scripts.placeAtOffset(url, 0);
}

test.each([
  ["../../src/cart.tsx", undefined],
  ["../../node_modules/@mui/material/Button.js", "@mui/material"],
  ["../node_modules/.pnpm/zustand@5.0.0/node_modules/zustand/esm/react.mjs", "zustand"],
  ["webpack://_N_E/./src/lib/auth.tsx", undefined],
  ["webpack://_N_E/../../packages/ui/src/button.tsx", undefined],
  ["webpack://_N_E/../../../src/client/components/app-router.tsx", "next"],
  ["webpack://_N_E/../src/portal.tsx", "a package"],
  ["webpack://_N_E/./node_modules/next/dist/compiled/react-dom/cjs/react-dom.production.js", "react-dom"],
])("%s belongs to %s", async (source, library) => {
  expect(await placeIn(source)).toMatchObject({ line: 1, library });
});

test("an app's file is not taken for a package's file of the same name", async () => {
  const own = "webpack://_N_E/./src/index.ts";
  expect(await placeIn(own, "webpack://_N_E/../../src/index.ts")).toMatchObject({
    file: "src/index.ts",
    lines: [own],
  });
});

test.each([
  [{ sources: ["webpack://@shop/web/./src/cart.tsx"] }, URL],
  [{ sources: ["cart.tsx"], sourceRoot: "../src/" }, URL],
  [{ sources: ["cart.tsx"], sourceRoot: "/home/me/shop/src/" }, URL],
  [{ sources: ["src/cart.tsx"], sourceRoot: "file:///home/me/shop/" }, URL],
  [
    { sources: ["cart.tsx", "../node_modules/react/index.js"], sourceRoot: "" },
    "http://127.0.0.1/static/js/main.js",
  ],
  [{ sources: ["../../../src/cart.tsx"] }, "http://127.0.0.1/static/js/index.js"],
])("the app's file has its own path in %j", async (parts, url) => {
  expect((await placeBy(parts, url)).file).toBe("src/cart.tsx");
});

test("a source's lines have no carriage returns", async () => {
  expect((await placeBy({ sources: ["a.js"], sourcesContent: ["one\r\ntwo"] })).lines).toEqual([
    "one",
    "two",
  ]);
});

test("a map is not used for a script that was rewritten after it", async () => {
  // Its second place is the fifth column, which is beyond the script's first line.
  expect(await placeBy({ sources: ["a.js"], mappings: "AAAA,IAAI" })).toBeUndefined();
  expect(await placeBy({ sources: ["a.js"], mappings: "AAAA,CAAC" })).toMatchObject({ file: "a.js" });
});
