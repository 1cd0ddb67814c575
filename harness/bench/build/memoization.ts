// An app's three ways to memoize: `memo` by hand, as the scenarios are written, none at all, and React Compiler.
import { createRequire } from "node:module";
import type { types as Ast, NodePath, PluginObj } from "@babel/core";
import type { Plugin } from "vite";
import { inPackage } from "../../core/support/paths.ts";
import { babel, overTheApp } from "./store-plugins.ts";

type Babel = { types: typeof Ast };

/** Whether `path` is React's export of that name, however it was imported. */
function isFromReact(path: NodePath, name: string): boolean {
  if (path.referencesImport("react", name)) return true;
  return (
    path.isMemberExpression() &&
    path.get("property").isIdentifier({ name }) &&
    path.get("object").referencesImport("react", "default")
  );
}

const unmemoize = ({ types: t }: Babel): PluginObj => ({
  visitor: {
    Expression(path) {
      if (path.findParent((parent) => parent.isTSType() || parent.isExportSpecifier())) return;
      const same = t.identifier("component");
      if (isFromReact(path, "memo")) path.replaceWith(t.arrowFunctionExpression([same], same));
      else if (isFromReact(path, "PureComponent")) {
        const local = path.scope.generateUidIdentifier("Component");
        const program = path.scope.getProgramParent().path as NodePath<Ast.Program>;
        program.unshiftContainer(
          "body",
          t.importDeclaration(
            [t.importSpecifier(local, t.identifier("Component"))],
            t.stringLiteral("react"),
          ),
        );
        path.replaceWith(local);
      }
    },
  },
});

/** Takes every `memo` and `PureComponent` out of the app's files. Those of its libraries stay. */
export const withoutMemo = (): Plugin =>
  overTheApp("statebench:no-memo", (code, file) =>
    /\bmemo\b|PureComponent/.test(code) && /["']react["']/.test(code) ? babel(code, file, [unmemoize]) : null,
  );

/** What React Compiler did with one file. */
export interface Compilation {
  compiled: string[];
  /** Each function that it skipped, with the reason. */
  skipped: string[];
  /** Those of them that are views. */
  skippedViews: string[];
  /** Whether the file connects a view that is written elsewhere. */
  hasDistantView: boolean;
}

interface CompilerEvent {
  kind: string;
  fnName?: string | null;
  fnLoc?: Ast.SourceLocation | null;
  reason?: string;
  detail?: { reason?: string };
}

const lineOf = (place: Ast.SourceLocation | null | undefined): number => place?.start.line ?? 0;

/**
 * The compiler knows a component by its name and its markup. A view may have neither, as one that is written inside
 * the call to `connect`, where an app would have a plain component. So each is marked for it.
 */
function markViews(onView: (view: NodePath<Ast.Function> | undefined) => void): (api: Babel) => PluginObj {
  return ({ types: t }) => ({
    visitor: {
      Program(program) {
        program.traverse({
          CallExpression(call) {
            const { callee } = call.node;
            const binding = callee.type === "Identifier" && call.scope.getBinding(callee.name);
            const specifier = binding ? binding.path : undefined;
            const source = (specifier?.parent as Ast.ImportDeclaration | undefined)?.source?.value ?? "";
            const isConnect =
              specifier?.isImportSpecifier() &&
              t.isIdentifier(specifier.node.imported, { name: "connect" }) &&
              /^statebench$|\/connect\.ts$/.test(source);
            if (!isConnect) return;
            let view: NodePath | undefined = call.get("arguments")[1];
            if (view?.isIdentifier()) view = call.scope.getBinding(view.node.name)?.path;
            if (view?.isVariableDeclarator()) view = view.get("init") as NodePath;
            if (!view?.isFunction()) return void onView(undefined);
            t.ensureBlock(view.node, "body");
            (view.node.body as Ast.BlockStatement).directives.push(
              t.directive(t.directiveLiteral("use memo")),
            );
            onView(view);
          },
        });
      },
    },
  });
}

/** React Compiler over the app's files. With `isAlone`, nothing else memoizes, so it must reach every view. */
export function reactCompiler(
  reactMajor: number,
  isAlone: boolean,
  compilations: Map<string, Compilation>,
): Plugin {
  const plugin = createRequire(import.meta.url).resolve("babel-plugin-react-compiler");
  const roots = isAlone ? [inPackage("harness/bench/page/app.tsx")] : [];
  return overTheApp(
    "statebench:compiler",
    async (code, file) => {
      const events: CompilerEvent[] = [];
      const views: (Ast.SourceLocation | null | undefined)[] = [];
      const logger = { logEvent: (_file: string, event: CompilerEvent) => events.push(event) };
      const result = await babel(code, file, [
        ...(isAlone ? [markViews((view) => views.push(view?.node.loc))] : []),
        // By default it skips node_modules, which is where an installed statebench's scenarios are.
        [plugin, { target: String(Math.min(reactMajor, 19)), logger, sources: () => true }],
      ]);
      const isOff = /^["']use no memo["']/m.test(code);
      const done = events.filter(({ kind }) => kind === "CompileSuccess" && !isOff);
      const failed = events.filter(({ kind }) => /Error|Skip/.test(kind) || isOff);
      const isAt = (place: CompilerEvent["fnLoc"]) => (event: CompilerEvent) =>
        event.fnLoc?.start.index === place?.start.index;
      const inWords = (place: CompilerEvent["fnLoc"]): string => {
        const { detail, reason } = failed.find(isAt(place)) ?? {};
        return `line ${lineOf(place)}: ${detail?.reason ?? reason ?? 'it is under "use no memo"'}`;
      };
      compilations.set(file, {
        compiled: done.map(({ fnName }) => fnName ?? "anonymous"),
        skipped: failed.map(({ fnLoc }) => inWords(fnLoc)),
        skippedViews: views.filter((place) => place && !done.some(isAt(place))).map(inWords),
        hasDistantView: views.includes(undefined),
      });
      return result;
    },
    roots,
  );
}

/** Why a scenario, which is these files, would not be measured as compiled. */
export function whyNotCompiled(
  id: string,
  files: readonly [name: string, Compilation | undefined][],
): string | undefined {
  // A view from another file cannot be told from the other components there.
  const isAnyAView = files.some(([, file]) => file?.hasDistantView);
  const [skipped] = files.flatMap(([name, file]) =>
    [...(file?.skippedViews ?? []), ...((isAnyAView && file?.skipped) || [])].map(
      (where) => `${name}, ${where}`,
    ),
  );
  if (skipped) return `React Compiler skips a view of the scenario ${id}, at ${skipped}`;
  return files.some(([, file]) => file?.compiled.length)
    ? undefined
    : `React Compiler compiled no component of the scenario ${id}`;
}
