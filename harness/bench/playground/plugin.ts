import type { ServerResponse } from "node:http";
import type { Plugin } from "vite";
import { sendBundleFile } from "../../core/browser/server.ts";
import { messageOf } from "../../core/support/errors.ts";
import { matchName } from "../../core/support/names.ts";
import { packageRoot } from "../../core/support/paths.ts";
import { buildPage } from "../build/store-bundles.ts";
import { type Contender, resolveContenders } from "../plan/contenders.ts";
import { planScenarios } from "../plan/scenarios.ts";
import { planStores } from "../plan/stores.ts";

/** Built anew for each load, so that an edit to a store shows on the next one. */
async function serveSide(url: string, response: ServerResponse): Promise<void> {
  const [, store = "", scenario = "", file = ""] = new URL(url, "http://localhost").pathname.split("/");
  if (file !== "bundle.js") return sendBundleFile(response, { code: "", css: "" }, file);
  const all = planStores(["all"], packageRoot);
  const id = matchName(
    "store",
    store,
    all.map((entry) => entry.id),
  );
  const stores = all.filter((entry) => entry.id === id);
  const [contender] = (await resolveContenders(
    { stores, settings: { react: [], compiler: false }, cwd: packageRoot },
    {},
  )) as [Contender];
  const scenarios = (await planScenarios(["all"], { cwd: packageRoot })).filter(
    (entry) => entry.id === scenario,
  );
  sendBundleFile(response, await buildPage(contender, scenarios, "playground"), file);
}

/** Serves /side/STORE/SCENARIO/, the page in each of the playground's frames. */
export function playgroundSides(): Plugin {
  return {
    name: "statebench:playground",
    configureServer({ middlewares }) {
      middlewares.use("/side", (request, response) => {
        serveSide(request.url ?? "", response).catch((error) => {
          const reply = JSON.stringify({ failure: { status: "error", message: messageOf(error) } });
          sendBundleFile(
            response,
            { code: `window.statebench = async () => (${reply});`, css: "" },
            "bundle.js",
          );
        });
      });
    },
  };
}
