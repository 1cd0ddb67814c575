import { messageOf, UsageError } from "../errors.ts";
import { packageRoot } from "../paths.ts";
import { bundle, quoted } from "./bundle.ts";
import { pinPackages } from "./plugins.ts";

/** The default export of a user's TypeScript or JavaScript file, evaluated in Node. */
export async function loadDefaultExport(file: string, shownAs: string, api?: string): Promise<unknown> {
  try {
    const { code } = await bundle({
      modules: { "virtual:entry": `export { default } from ${quoted(file)};` },
      plugins: [pinPackages({ react: packageRoot, "react-dom": packageRoot })],
      format: "es",
      external: /^node:/,
      api,
    });
    return (await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`)).default;
  } catch (error) {
    throw new UsageError(`${shownAs} could not be loaded: ${messageOf(error)}`);
  }
}
