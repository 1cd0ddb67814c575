import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildApp } from "../../../calibration/built-app.ts";
import { run } from "../../../harness/run.ts";
import { userProject } from "../../support/app.ts";
import { cellOf, fixture, scratch, textIn } from "../../support/harness.ts";

const STEPS = [
  "page",
  "panel",
  "search",
  "user",
  "cart",
  "price",
  "hidden",
  "form",
  "basket",
  "menu",
  "atom",
  "like",
];
let trip;

beforeAll(async () => {
  const steps = STEPS.map((id) => `${id}: (page) => page.click("#${id}")`);
  const { cwd } = userProject({ "trip.js": `export default { steps: { ${steps} } };` });
  const apps = [];
  for (const react of [17, 18, undefined])
    apps.push(`r${react ?? 19}=${await buildApp(scratch(), { file: fixture("apps/causes.jsx"), react })}`);
  trip = await run({ cwd, journey: "trip.js", apps, countsOnly: true });
});

const countsOf = (store, operation) => {
  const { counts, failure } = cellOf(trip.results, { store, operation });
  return counts ?? expect.unreachable(`${failure.message} ${trip.notes}`);
};
const causesOf = (...cell) =>
  countsOf(...cell)
    .causes.map(({ kind, source, renders }) => `${kind} ${source} ${renders}`)
    .sort();
const causeOf = (store, operation, kind) =>
  countsOf(store, operation).causes.find((cause) => cause.kind === kind);

function lineAt({ where }) {
  const [, file, line] = /([^/]+):(\d+)$/.exec(where);
  return readFileSync(fixture("apps", file), "utf8").split("\n")[line - 1];
}

describe.each(["r17", "r18", "r19"])("on %s", (app) => {
  test("a context is blamed only for the readers that their parent would not have rendered", () => {
    expect(causesOf(app, "page")).toEqual(["context Spacing 1", "state Page 6"]);
    expect(lineAt(causeOf(app, "page", "state"))).toContain("[count, setCount]");
  });

  test("a store is not blamed for a selector that gives a new array", () => {
    expect(causesOf(app, "panel")).toEqual(["state Panel 4"]);
  });

  test("a deferred value has the cause of the value", () => {
    expect(causesOf(app, "search")).toEqual([`state Search ${app === "r17" ? 2 : 3}`]);
  });

  test("two contexts of one provider have their own names and lines, and say which keys changed", () => {
    const [user, cart, equal] = ["user", "cart", "page"].map((step) => causeOf(app, step, "context"));
    expect([user, cart, equal]).toMatchObject([
      { source: "UserContext", changed: ["name"] },
      { source: "CartContext", changed: ["…"] },
      { changed: [] },
    ]);
    expect([user, cart].map(lineAt)).toEqual([
      expect.stringContaining("<UserContext."),
      expect.stringContaining("<CartContext."),
    ]);
  });

  test("namesakes stay apart", () => {
    const rows = Object.entries(countsOf(app, "page").rendersBy).filter(([name]) => name.startsWith("Row"));
    expect(rows).toEqual([
      [expect.stringContaining("causes.jsx)"), 3],
      [expect.stringContaining("other-row.jsx)"), 1],
    ]);
  });
});

test.each(["r18", "r19"])(
  "on %s, stores that one component reads are told apart, with their libraries",
  (app) => {
    const stores = ["basket", "menu", "atom"].map((step) => causeOf(app, step, "store"));
    expect(stores.map(({ source }) => source)).toEqual([
      "useBasket (Zustand)",
      "useMenu (Zustand)",
      "clicksAtom (Jotai)",
    ]);
    expect(stores.map(lineAt)).toEqual(
      ["useBasket(", "useMenu(", "useAtom("].map((call) => expect.stringContaining(call)),
    );
    expect(countsOf(app, "like").rendersBy).toEqual({ "Connect(Likes)": 1, Likes: 1 });
    expect(causeOf(app, "like", "store").library).toBe("Redux");
  },
);

test.each(["r18", "r19"])("on %s, observers keep their names", (app) => {
  expect(countsOf(app, "price").rendersBy).toEqual({ Price: 1, Total: 1 });
  expect(causesOf(app, "price")).toEqual(["store Price (MobX) 1", "store Total (MobX) 1"]);
});

test("a reader in a hidden Activity, and one of a form's status, get their true causes", () => {
  expect(causesOf("r19", "hidden")).toEqual(["context Shade 1", "state Backstage 1"]);
  expect(causesOf("r19", "form")).toEqual(["state Order 2"]);
});

test("causes.csv ends with `where`, and no value or key of the app's data is in any file", () => {
  expect(readFileSync(path.join(trip.folder, "causes.csv"), "utf8")).toMatch(
    /,idle-renders,where\n[\s\S]*\ntrip,user,1,r19,context,UserContext,1,1,\S*causes\.jsx:\d+\n/,
  );
  expect(textIn(trip.folder)).not.toMatch(/SecretName|secretKey/);
});
