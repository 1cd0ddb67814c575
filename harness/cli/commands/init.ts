import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { workflowFor } from "../../ci/github/workflow.ts";
import { CONFIG_FILES } from "../../core/options/config-file.ts";
import { writeAtomically } from "../../core/results/out-folder.ts";
import { UsageError } from "../../core/support/errors.ts";
import { inPackage, readSource } from "../../core/support/paths.ts";
import { exampleJourney, journeyId } from "../../kinds.ts";
import { wrap } from "../../report/terminal.ts";
import { tell } from "../console.ts";

function writeNew(name: string, text: string): void {
  const isThere = existsSync(name);
  if (!isThere) writeAtomically(name, text);
  tell(isThere ? `Kept your ${name}` : `Wrote ${name}`);
}

const copyNew = (name: string): void => writeNew(name, readSource(inPackage("templates", name)));

const EXAMPLE_JOURNEY = "bench/my.journey.ts";

function writeJourney(): void {
  const { text, advice } = exampleJourney(".");
  writeNew(EXAMPLE_JOURNEY, text);
  tell(wrap(`It presses nothing yet, and so measures only the load. ${advice}`));
}

const findConfig = (): string | undefined => CONFIG_FILES.find((name) => existsSync(name));

function writeExamples(): void {
  // A new config must not hide one that has another extension.
  const config = findConfig();
  if (config) tell(`Kept your ${config}`);
  else copyNew("statebench.config.ts");
  copyNew("bench/my-store.tsx");
  copyNew("bench/my-screen.tsx");
}

const findJourneys = (): string[] =>
  [".", "bench"]
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => path.posix.join(folder, name)))
    .filter((file) => /\.journey\.([cm]?[jt]s|json)$/.test(file))
    .sort();

/** A workflow for the config, or else for each journey. A project with neither gets the examples. */
async function initCi(wantsJourney: boolean): Promise<void> {
  const isForJourneys = wantsJourney || (!findConfig() && findJourneys().length > 0);
  if (isForJourneys && findJourneys().length === 0) writeJourney();
  if (!isForJourneys && !findConfig()) writeExamples();
  const workflows = await Promise.all(
    isForJourneys
      ? findJourneys().map((file) =>
          workflowFor(".", ["--journey", file], `statebench-${journeyId(file)}-journey`),
        )
      : [workflowFor(".", [], "statebench")],
  );
  const twin = workflows.findIndex(
    ({ file }, place) => workflows.findIndex((other) => other.file === file) < place,
  );
  if (twin >= 0)
    throw new UsageError(
      `${findJourneys()[twin]} would share its workflow and its charts with another journey of that name. Rename one.`,
    );
  for (const { file, text } of workflows) writeNew(path.relative(".", file), text);
  for (const warning of workflows[0]?.warnings ?? []) tell(wrap(`warning: ${warning}`));
  if (!isForJourneys && findJourneys().length > 0)
    tell("For your journey too: npx statebench init --ci --journey");
  tell(
    "\nNext: commit and push. Pull requests get a comment, and the branch statebench-history gets the charts.",
  );
}

async function init({ journey = false, ci }: { journey?: boolean; ci?: boolean }): Promise<void> {
  if (ci) return initCi(journey);
  if (journey) {
    writeJourney();
    tell(`\nNext: add your steps to that file, then npx statebench run --journey ${EXAMPLE_JOURNEY}`);
    return;
  }
  writeExamples();
  tell("\nNext: npx statebench check bench/my-store.tsx, then npx statebench run --quick");
}

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a config, an example store and an example scenario")
    .option("--journey", "write an example journey through your own app instead")
    .option("--ci", "write a GitHub workflow for the project's config, or for its journey")
    .action(init);
}
