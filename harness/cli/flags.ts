// The flags of the commands. Those of a run come from the table of options.
import { type Command, Option } from "commander";
import { ALL_OPTIONS, type Option as Declaration, OPTIONS, type Options } from "../core/options/table.ts";

export function flagOf(key: keyof Options): Option {
  const { flag = "", help, parse }: Declaration = OPTIONS[key];
  const option = new Option(flag, help);
  return parse ? option.argParser<unknown>((typed, earlier) => parse(typed, earlier as never)) : option;
}

export function withFlags(command: Command, keys: readonly (keyof Options)[]): Command {
  for (const key of keys) command.addOption(flagOf(key));
  return command;
}

export const RUN_FLAGS = ALL_OPTIONS.flatMap(([key, { flag }]) => (flag ? key : []));

/** What was typed, under the keys of the options: --store gives `stores`. Other flags keep their names. */
export function underKeys<Flags extends object>(typed: Flags): Flags {
  const keys = new Map(RUN_FLAGS.map((key) => [flagOf(key).attributeName(), key]));
  return Object.fromEntries(
    Object.entries(typed).map(([name, value]) => [keys.get(name) ?? name, value]),
  ) as Flags;
}

export function withBrowserFlags(command: Command): Command {
  return command
    .option("--browser <path>", "the Chrome, Chromium or Edge to use (or set CHROME_PATH)")
    .option("--no-sandbox", "turn off the browser's sandbox, where it cannot start");
}

export const OUT_FLAG = [
  "--out <dir>",
  "the folder to write to (default: a new one under reports/)",
] as const;
