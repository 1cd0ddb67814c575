// Part of `prepare`. Jotai's `engines` field asks for a newer Node than ours, which makes Yarn refuse to
// install it. It only ever runs in the browser, so the package carries a copy instead of depending on it.
import { cpSync, rmSync } from "node:fs";

const target = new URL("../dist/vendor/node_modules/jotai", import.meta.url);
rmSync(target, { recursive: true, force: true });
cpSync(new URL("../node_modules/jotai", import.meta.url), target, { recursive: true, dereference: true });
