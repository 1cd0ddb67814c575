// Builds and serves a journey's apps.
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import path from "node:path";
import { setTimeout as setDelay } from "node:timers/promises";
import sirv from "sirv";
import { UsageError } from "../../core/support/errors.ts";
import { makeTempFolder, removeTempFolder } from "../../core/support/folders.ts";
import { shortHash } from "../../core/support/paths.ts";
import { type PlannedApp, withoutSecrets } from "../plan/plan.ts";
import { type Command, startCommand } from "./command.ts";

const START_SECONDS = 60;

function isListening({ hostname, port, protocol }: URL): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(
      Number(port || (protocol === "https:" ? 443 : 80)),
      hostname.replace(/^\[|\]$/g, ""),
    );
    const answer = (isOpen: boolean) => (): void => {
      socket.destroy();
      resolve(isOpen);
    };
    socket
      .setTimeout(2000)
      .on("connect", answer(true))
      .on("error", answer(false))
      .on("timeout", answer(false));
  });
}

function hashOf(folder: string): string {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (name) =>
      /\.(html|[cm]?js|css)$/.test(name) &&
      !name.includes("node_modules") &&
      statSync(path.join(folder, name)).isFile(),
  );
  return shortHash(
    ...names.sort().map((name) => shortHash(name, readFileSync(path.join(folder, name), "latin1"))),
  );
}

/** The path that a folder was built to be served under: what its page's own addresses have before their files. */
function basePathOf(folder: string): string {
  const html = readFileSync(path.join(folder, "index.html"), "utf8");
  const isFile = (parts: string[]): boolean =>
    !!statSync(path.join(folder, ...parts), { throwIfNoEntry: false })?.isFile();
  const named = /<base\s[^>]*href=["']?(\/(?!\/)[^"'\s>]*\/)["'\s>]/i.exec(html)?.[1];
  for (const [, address = ""] of html.matchAll(/\b(?:src|href)=["']?\/([^"'\s>?#]+\.(?:m?js|css))\b/gi)) {
    const parts = address.split("/");
    const depth = parts[0] ? parts.findIndex((_, skipped) => isFile(parts.slice(skipped))) : -1;
    if (depth > 0) return `/${parts.slice(0, depth).join("/")}/`;
  }
  return named ?? "/";
}

export class AppServers {
  private readonly folders = new Map<PlannedApp, string>();
  private readonly addresses = new Map<PlannedApp, string>();
  /** By host and port. Apps that share those take turns. */
  private readonly servers = new Map<string, { app: PlannedApp; command: Command }>();
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(private readonly signal?: AbortSignal) {}

  /** Builds an app if it has a command for that, and gives a hash of what it is. */
  async build(app: PlannedApp): Promise<string> {
    const { id, build, cwd, dir, url = "" } = app;
    if (build) {
      const command = startCommand(build, cwd);
      const stop = (): void => void command.stop();
      this.signal?.addEventListener("abort", stop);
      const code = await command.ended;
      this.signal?.removeEventListener("abort", stop);
      this.signal?.throwIfAborted();
      if (code !== 0) throw new UsageError(`The build of ${id} exited with ${code}:\n${command.output()}`);
    }
    if (dir === undefined) return shortHash(withoutSecrets(url));
    if (!existsSync(path.join(dir, "index.html")))
      throw new UsageError(
        `The app "${id}" has no index.html in ${dir}. Build it first, or give it a \`build\` command.`,
      );
    // The next app's build may write to the same folder.
    const folder = build ? makeTempFolder() : dir;
    if (build) {
      this.cleanUps.push(() => removeTempFolder(folder));
      cpSync(dir, folder, { recursive: true, filter: (file) => path.basename(file) !== "node_modules" });
    }
    this.folders.set(app, folder);
    return hashOf(folder);
  }

  private async serveFolder(folder: string): Promise<string> {
    const files = sirv(folder, { dev: true });
    const base = basePathOf(folder);
    const server = createServer((request, response) => {
      if (request.url?.startsWith(base)) request.url = request.url.slice(base.length - 1);
      files(request, response, () => {
        // A client-side route gets the app. A missing script or API call must not get a page instead.
        if (!request.headers.accept?.includes("text/html")) return void response.writeHead(404).end();
        response
          .writeHead(200, { "Content-Type": "text/html" })
          .end(readFileSync(path.join(folder, "index.html")));
      });
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    this.cleanUps.push(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`;
  }

  private async start(app: PlannedApp, serve: string, url: URL): Promise<void> {
    const running = this.servers.get(url.host);
    if (running?.app === app) return this.checkAlive(app);
    await running?.command.stop();
    if (await isListening(url))
      throw new UsageError(
        `The app "${app.id}" cannot be served: the port of ${url.origin} is in use. Stop what is there, or take out \`serve\` to measure it.`,
      );
    this.servers.set(url.host, { app, command: startCommand(serve, app.cwd) });
    for (
      const deadline = performance.now() + START_SECONDS * 1000;
      !(await isListening(url));
      await setDelay(50)
    ) {
      this.signal?.throwIfAborted();
      this.checkAlive(app);
      if (performance.now() > deadline) {
        const output = this.servers.get(url.host)?.command.output();
        throw new UsageError(
          `The server of ${app.id} did not answer at ${url.origin} within ${START_SECONDS} s:\n${output}`,
        );
      }
    }
  }

  /** Where an app can be visited now. */
  async addressOf(app: PlannedApp): Promise<string> {
    if (app.url !== undefined) {
      if (app.serve) await this.start(app, app.serve, new URL(app.url));
      return app.url;
    }
    const address = this.addresses.get(app) ?? (await this.serveFolder(this.folders.get(app) as string));
    this.addresses.set(app, address);
    return address;
  }

  checkAlive(app: PlannedApp): void {
    const { command } = [...this.servers.values()].find((server) => server.app === app) ?? {};
    if (command?.hasEnded)
      throw new UsageError(`The server of ${app.id} stopped:\n${command.output() || "It printed nothing."}`);
  }

  async close(): Promise<void> {
    await Promise.all([...this.servers.values()].map(({ command }) => command.stop()));
    for (const cleanUp of this.cleanUps) cleanUp();
  }
}
