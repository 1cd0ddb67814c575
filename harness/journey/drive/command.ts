// A user's shell command, which cannot outlive us.
import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";

/** Runs the command, and ends all that it started once its own input closes, as it does even if we are killed. */
const SUPERVISOR = `
const { spawn, spawnSync } = require("node:child_process");
const isWindows = process.platform === "win32";
const child = spawn(process.argv[1], { shell: true, detached: !isWindows, stdio: ["pipe", 1, 2] });
function stop(code) {
  try {
    if (isWindows) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
    else process.kill(-child.pid, "SIGKILL");
  } catch {}
  process.exit(code);
}
child.on("exit", (code) => stop(code ?? 1));
process.stdin.on("end", () => stop(1)).resume();
`;

const KEPT_CHARACTERS = 4000;

export interface Command {
  /** Resolves with the exit code. */
  ended: Promise<number>;
  hasEnded: boolean;
  /** The end of what it printed. */
  output(): string;
  stop(): Promise<unknown>;
}

/** The bundler sets NODE_ENV in this process, which must not decide how the user's app is built. */
const { NODE_ENV } = process.env;

export function startCommand(line: string, cwd: string): Command {
  const env = { ...process.env, NODE_ENV };
  // In a group of its own, so that Ctrl-C reaches us first.
  const child = spawn(process.execPath, ["--input-type=commonjs", "-e", SUPERVISOR, "--", line], {
    cwd,
    env,
    detached: true,
    windowsHide: true,
  });
  let printed = "";
  const keep = (text: string): void => {
    printed = (printed + text).slice(-KEPT_CHARACTERS);
  };
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", keep);
  child.stdin.on("error", () => {});
  const command: Command = {
    hasEnded: false,
    ended: new Promise<number>((resolve) => {
      child.on("error", ({ message }) => {
        keep(message);
        resolve(1);
      });
      // A process that left the group may hold the pipes open, so they get only a moment to drain.
      child.on("exit", (code) => setTimeout(resolve, 50, code ?? 1));
    }).finally(() => {
      command.hasEnded = true;
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
    }),
    output: () => stripVTControlCharacters(printed).trim(),
    stop() {
      child.stdin.end();
      return command.ended;
    },
  };
  return command;
}
