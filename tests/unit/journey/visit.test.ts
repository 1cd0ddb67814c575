import { expect, test } from "vitest";
import { inApp } from "../../../harness/journey/drive/visit.ts";

test.each([
  ["/editor", "/", "/editor"],
  ["/editor", "/shop/", "/shop/editor"],
  ["/shop/editor", "/shop/", "/shop/editor"],
  ["/editor#top", "/login?token=1", "/editor?token=1#top"],
  ["/editor?id=2", "/?token=1", "/editor?id=2"],
])("%s in an app at %s is %s", (place, app, path) => {
  expect(inApp(place, `http://127.0.0.1:4000${app}`)).toBe(`http://127.0.0.1:4000${path}`);
});

test("a whole address is left as it is, and the app's query goes to no other origin", () => {
  const places = ["about:blank", "//localhost:1/a"].map((place) => inApp(place, "http://127.0.0.1/?token=1"));
  expect(places).toEqual(["about:blank", "http://localhost:1/a"]);
});
