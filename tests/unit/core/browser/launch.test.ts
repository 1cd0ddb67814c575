import { expect, test } from "vitest";
import { languageFor } from "../../../../harness/core/browser/launch.ts";

test.each([
  [{ LANG: "C.UTF-8" }, "en_US"],
  [{ LC_ALL: "POSIX", LANG: "fr_FR.UTF-8" }, "en_US"],
  [{}, "en_US"],
  [{ LANG: "de_DE@euro" }, "de_DE"],
  [{ LC_ALL: "", LANG: "pt_BR.UTF-8" }, "pt_BR"],
])("with %j, the browser's language is %s", (env, language) => {
  expect(languageFor(env)).toEqual({ LC_ALL: `${language}.UTF-8`, LANGUAGE: language });
});
