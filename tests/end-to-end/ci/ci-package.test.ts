// @module-tag slow
// A newcomer's CI, from an empty project and the packed package.
import { mkdirSync, readdirSync } from "node:fs";
import path from "node:path";
import { createLinter } from "actionlint";
import { beforeAll, expect, test } from "vitest";
import { userProject } from "../../support/app.ts";
import {
  bareRepository,
  eventEnv,
  playWorkflow,
  pullRequestEnv,
  standInApi,
  TOKENS,
} from "../../support/github.ts";
import { mustRun, start } from "../../support/harness.ts";
import { packInto } from "../../support/repository.ts";

const MINUTES = 60_000;
const project = userProject({
  "package.json": '{ "private": true, "type": "module", "scripts": { "build": "vite build --sourcemap" } }',
  ".gitignore": "node_modules\nreports\ndist\n",
});
const { cwd, git, read, write } = project;
let origin;

beforeAll(async () => {
  mkdirSync(path.join(cwd, "vendor"));
  await packInto(path.join(cwd, "vendor"));
  await mustRun("npm", ["install", "--save-dev", `./vendor/${readdirSync(path.join(cwd, "vendor"))[0]}`], {
    cwd,
  });
  origin = await bareRepository();
  await git("init", "--quiet", "--initial-branch=main");
});

async function init(flags, name) {
  const { code, stderr } = await start("npx", ["--no", "--", "statebench", "init", ...flags], { cwd }).done;
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  const text = read(`.github/workflows/${name}`);
  expect(text.trimEnd().split("\n").length).toBeLessThanOrEqual(40);
  expect((await createLinter())(text, name)).toEqual([]);
  return path.join(cwd, ".github/workflows", name);
}

async function pushMain() {
  await project.commit();
  await git("push", "--quiet", origin, "main");
}

/** Opens or updates pull request 7, whose checkout is its merge with main. */
async function propose(changes) {
  await git("switch", "--quiet", "--detach", "main");
  write(changes);
  await project.commit();
  const [base, head] = [await git("rev-parse", "main"), await git("rev-parse", "HEAD")];
  const merge = await git("commit-tree", "-p", base, "-p", head, "-m", "Merge", "HEAD^{tree}");
  await git("push", "--quiet", "--force", origin, `${merge}:refs/pull/7/merge`);
  await git("switch", "--quiet", "main");
  return pullRequestEnv(base, head);
}

const onBranch = (file) => mustRun("git", ["show", `statebench-history:${file}`], { cwd: origin });

test("for a store: main is charted on a branch, and a pull request is gated with one comment", {
  timeout: 15 * MINUTES,
}, async () => {
  const workflow = await init(["--ci"], "statebench.yml");
  write({
    "statebench.config.ts": read("statebench.config.ts").replace(
      /scenarios:[^}]*/,
      'scenarios: ["cart"], operations: ["update-quantity"], sizes: [50], maxTime: 1, skipMemory: true',
    ),
  });
  await pushMain();
  expect(await playWorkflow(workflow, origin, eventEnv("push"))).toMatchObject({
    code: 0,
    summary: expect.stringContaining("Nothing got worse"),
  });
  const [, chart] = /!\[Drawn time, as a multiple of floor's\]\((.*)\)/.exec(await onBranch("README.md"));
  expect(await onBranch(chart)).toContain("my-store");

  const api = await standInApi();
  const store = read("bench/my-store.tsx");
  const worse = await propose({
    "bench/my-store.tsx": store.replace("state.lines.get(id))", "state.lines).get(id)"),
  });
  const failed = await playWorkflow(workflow, origin, { ...worse, ...api.env });
  const row = /\| worse \| cart\/update-quantity\/50\/my-store \| renders \d+ → 5\d.* \| \w+ \+49/;
  expect([failed.code, failed.summary, api.comments]).toEqual([
    1,
    expect.stringMatching(row),
    [expect.objectContaining({ id: 1, body: expect.stringMatching(row) })],
  ]);

  const mended = await propose({ "bench/my-store.tsx": `// A remark.\n${store}` });
  expect((await playWorkflow(workflow, origin, { ...mended, ...api.env })).code).toBe(0);
  expect(api.comments).toMatchObject([{ id: 1, body: expect.stringContaining("no regression") }]);
});

const APP = `import { memo, useState } from "react";
import { createRoot } from "react-dom/client";
const Row = memo(function Row() { return <li />; });
function App() {
  const [count, setCount] = useState(0);
  return <><button onClick={() => setCount(count + 1)}>{count}</button>{[1, 2, 3, 4, 5, 6].map((key) => <Row key={key} />)}</>;
}
createRoot(document.getElementById("root")).render(<App />);`;

test("for a journey: main is charted, and a fork's pull request is gated without a comment", {
  timeout: 15 * MINUTES,
}, async () => {
  write({
    "index.html": '<div id="root"></div><script type="module" src="./main.jsx"></script>',
    "main.jsx": APP,
    "statebench.config.ts": "export default { maxTime: 1 };",
  });
  const workflow = await init(["--ci", "--journey"], "statebench-my-journey.yml");
  write({
    "bench/my.journey.ts": read("bench/my.journey.ts").replace(
      /\/\/ select.*/,
      'press: (page) => page.click("button"),',
    ),
  });
  await pushMain();
  expect((await playWorkflow(workflow, origin, eventEnv("push"))).code).toBe(0);
  expect(await onBranch("README.md")).toMatch(/## my press\n\n!\[Renders\][^#]*follow the runner/);

  const api = await standInApi();
  const worse = await propose({ "main.jsx": APP.replace("= memo(", "= (") });
  const { code, stderr, summary } = await playWorkflow(
    workflow,
    origin,
    { ...worse, ...api.env },
    TOKENS.fork,
  );
  expect([code, api.comments, stderr.match(/No comment was left.*fork/g).length]).toEqual([1, [], 1]);
  expect(summary).toMatch(/\| worse \| my\/press\/1\/app \| renders 1 → 7.*Row \+6/);
});
