import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cli, fixture, mustRun, scratch } from "./harness.ts";

/** A user's project in a folder of its own, with `files` in it. */
export function userProject(files, cwd = scratch()) {
  function write(changes) {
    for (const [name, content] of Object.entries(changes)) {
      mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
      writeFileSync(path.join(cwd, name), content);
    }
  }
  const read = (name) => readFileSync(path.join(cwd, name), "utf8");
  const git = (...args) =>
    mustRun(
      "git",
      [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "protocol.file.allow=always",
        ...args,
      ],
      { cwd },
    );
  async function commit() {
    await git("init", "--quiet");
    await git("add", "--all");
    await git("commit", "--quiet", "--message", "A change");
  }
  cpSync(fixture("screens/counter-with.tsx"), path.join(cwd, "counter-with.tsx"));
  write(files);
  return { cwd, write, read, git, commit, statebench: (args) => cli(args, { cwd }) };
}

/** A scenario that draws `element` beside the counter's button. */
export const screenWith = (imports, element) => `${imports}
import { Add, counterWith } from "./counter-with.tsx";
export default counterWith((props) => <><Add {...props} />${element}</>);`;
