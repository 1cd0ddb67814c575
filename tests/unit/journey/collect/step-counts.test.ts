import { describe, expect, test } from "vitest";
import { adviceFor } from "../../../../harness/journey/advise/advise.ts";
import { workList } from "../../../../harness/journey/advise/work-list.ts";
import { countStep } from "../../../../harness/journey/collect/step-counts.ts";
import { endingOf, pathIn, whyUnlike } from "../../../../harness/journey/collect/step-ending.ts";

const [PROVIDER, ROW] = [0, 1];
const [STATE, CONTEXT] = [0, 1];
const legend = {
  componentAt: async (index) => ({ name: ["Provider", "Row"][index] }),
  causeAt: async (index) =>
    [
      { kind: "state", source: "Provider" },
      { kind: "context", source: "Cart" },
    ][index],
  hookAt: async () => undefined,
  isCompiled: async () => false,
  keysInCode: async (keys) => keys,
};
const commit = (tallies, more) => ({
  type: "commit",
  tallies,
  bailOuts: [],
  didBlock: true,
  work: [],
  otherCalls: 0,
  mounts: 0,
  ...more,
});
const count = (...messages) => countStep(messages.map((message) => ({ ...message, legend })));

describe("a step's messages", () => {
  test("add up by component and by cause, and an effect takes a render off the idle ones", async () => {
    const { counts } = await count(
      commit(
        [
          [PROVIDER, STATE, 1, 0],
          [ROW, CONTEXT, 5, 5],
        ],
        { mounts: 2 },
      ),
      { type: "effects", tallies: [[ROW, CONTEXT, 0, -1]] },
      { type: "mutations", count: 3 },
      commit([[ROW, CONTEXT, 2, 1]]),
    );
    expect(counts).toMatchObject({
      rendersBy: { Provider: 1, Row: 7 },
      commits: 2,
      mounts: 2,
      domMutations: 3,
      causes: [
        { source: "Cart", renders: 7, idle: 5 },
        { source: "Provider", renders: 1, idle: 0 },
      ],
    });
  });

  test.each([
    [{ count: 3, repeated: 0 }, 3, undefined],
    [{ count: 4, repeated: 1 }, 4, undefined],
    [{ count: 9, repeated: 0 }, 9, 3],
    [{ count: 0, repeated: 0 }, 3, undefined],
  ])("tell calls that were thrown away from those that were kept: %j", async (calls, all, kept) => {
    const { counts, keptCalls } = await count(
      { type: "calls", ...calls },
      commit([[ROW, STATE, 2, 0]], { bailOuts: [ROW] }),
    );
    expect([counts.componentCalls, keptCalls]).toEqual([all, kept]);
  });
});

describe("advice on a context that ten rows read", () => {
  async function advised(changedRows, value) {
    const rows = Array.from({ length: 10 }, (_, place) => ({
      component: ROW,
      cause: CONTEXT,
      ms: 2,
      reads: [0],
      hasEffect: place < changedRows,
    }));
    const renders = [
      { component: PROVIDER, cause: STATE, ms: 2, reads: [], hasOwnReason: true, hasEffect: true },
      ...rows,
    ];
    const flow = { renders, values: [{ origin: CONTEXT, owner: 0, ...value }] };
    const { counts } = await count(
      commit([
        [PROVIDER, STATE, 1, 0],
        [ROW, CONTEXT, 10, 10 - changedRows],
      ]),
    );
    const { whatIf, candidates } = await adviceFor([{ legend, flow, didBlock: true }], counts.causes);
    const fixes = workList(candidates, []);
    // The other fixes would save the same renders.
    expect(fixes.map(({ fix }) => fix)).toEqual(whatIf[0].fix ? [whatIf[0].fix] : []);
    return whatIf[0];
  }

  test.each([
    [1, { hasData: true }, { fix: "selectors", renders: 2, savedMs: 18 }],
    [0, { hasData: false }, { fix: "memoize", renders: 1, savedMs: 20 }],
    [1, { hasData: true, keys: { exposed: 1, steady: ["user"] } }, { fix: "split", renders: 2 }],
    [10, { hasData: true }, { status: "all-needed", renders: 11 }],
  ])("of which %i change, with a value like %j", async (changedRows, value, expected) => {
    expect(await advised(changedRows, value)).toMatchObject(expected);
  });
});

test.each([
  [["/o/17", "/o/18", "/o/18"], ["/o/40", "/o/40", "/o/40"], false],
  [["/d/abc", "/d/xyz", "/d/qrs"], ["/d/k", "/d/l", "/d/m"], false],
  [["/d/abc", "/d/xyz", "/d/qrs"], ["/d/new", "/d/new", "/d/new"], true],
  [["/o", "/o", "/o"], ["/o", "/login", "/o"], true],
  [["/o/1", "/o/1", "/o/1"], ["/o/2", "/o/2", "/o/2"], true],
])("visits that end at %j and at %j end at other paths: %s", (base, head, isOther) => {
  const cell = (paths) => ({ ending: endingOf(paths.map((path) => ({ path, screenChange: "text" }))) });
  expect(!!whyUnlike(cell(base), cell(head))).toBe(isOther);
});

test("a path is within its app, without a query", () => {
  const urls = ["http://a/shop/cart/?token=1#top", "http://a/shop/#/cart?x", "http://sso/in?to=a"];
  expect(urls.map((url) => pathIn(url, "http://a/shop/"))).toEqual(["/cart", "/#/cart", "http://sso/in"]);
});
