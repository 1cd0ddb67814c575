// Makes react-dom report each call of a component. The places are found by their shape, since names
// differ between releases and React 18's are minified. A commit hook would miss renders that bail out, and V8's
// coverage cannot tell apart components that share one function.
import type { ESTree, Plugin } from "vite";

/** The call, and the variable that holds the component's fiber there. */
interface Site {
  call: ESTree.CallExpression;
  fiber: string;
}

type Kind = "function" | "class" | "Consumer";

const CONSUMER_TAG = 9;
const REACT_DOM = /\/react-dom\/cjs\/react-dom(-client)?\.production(\.min)?\.js$/;

const nameOf = (node: ESTree.Node | undefined): string | undefined =>
  node?.type === "Identifier" ? node.name : undefined;

async function findSites(code: string): Promise<Record<Kind, Site[]>> {
  const { parseSync, Visitor } = await import("vite");
  const sites: Record<Kind, Site[]> = { function: [], class: [], Consumer: [] };
  const textOf = ({ start, end }: ESTree.Node): string => code.slice(start, end);
  let within: ESTree.Function | undefined;
  let consumer: { callee?: string; fiber?: string; end: number } | undefined;

  new Visitor({
    FunctionDeclaration(node) {
      within = node;
    },
    SwitchCase(node) {
      if (node.test?.type !== "Literal" || node.test.value !== CONSUMER_TAG) return;
      const [, callee, fiber] = /([\w$]+) ?= ?([\w$]+)\.pendingProps\.children/.exec(textOf(node)) ?? [];
      consumer = { callee, fiber, end: node.end };
    },
    CallExpression(call) {
      const { callee } = call;
      if (consumer?.fiber && call.end <= consumer.end && nameOf(callee) === consumer.callee)
        sites.Consumer.push({ call, fiber: consumer.fiber });
      if (!within || call.end > within.end) return;

      const params = within.params.map(nameOf);
      if (callee.type === "MemberExpression" && nameOf(callee.property) === "render" && params[1])
        sites.class.push({ call, fiber: params[1] });

      // Component(props, secondArg), in a function of (..., fiber, Component, props, secondArg).
      const place = params.indexOf(nameOf(callee) ?? "");
      const fiber = params[place - 1];
      const isNext = (argument: ESTree.Node, index: number): boolean =>
        !!nameOf(argument) && nameOf(argument) === params[place + 1 + index];
      if (fiber && call.arguments.length === 2 && call.arguments.every(isNext))
        if (textOf(within).includes(`${fiber}.updateQueue`)) sites.function.push({ call, fiber });
    },
  }).visit(parseSync("react-dom.js", code).program);
  return sites;
}

/** A function is called in a second place when it sets its own state as it renders. */
const EXPECTED: Record<Kind, number> = { function: 2, class: 1, Consumer: 1 };

export async function reportingRenders(code: string): Promise<string> {
  const sites = await findSites(code);
  for (const [kind, count] of Object.entries(EXPECTED)) {
    if (sites[kind as Kind].length !== count)
      throw new Error(
        `statebench cannot count renders in this React: it does not know where a ${kind} is called`,
      );
  }
  // From the end, and within each line, so that the source map still names the right file and line.
  return Object.values(sites)
    .flat()
    .sort((a, b) => b.call.start - a.call.start)
    .reduce(
      (text, { call: { start, end }, fiber }) =>
        `${text.slice(0, start)}(statebenchRender(${fiber}), ${text.slice(start, end)})${text.slice(end)}`,
      code,
    );
}

const rewritten = new Map<string, Promise<string>>();

export function countRenders(): Plugin {
  let isApplied = false;
  return {
    name: "statebench:count",
    enforce: "pre",
    transform: {
      // In React 19, react-dom.production.js has no renderer.
      filter: { id: REACT_DOM, code: "pendingProps" },
      async handler(code) {
        isApplied = true;
        const result = rewritten.get(code) ?? reportingRenders(code);
        rewritten.set(code, result);
        return { code: await result, map: null };
      },
    },
    renderStart() {
      if (!isApplied)
        throw new Error("statebench cannot count renders: the bundle holds no react-dom that it knows");
    },
  };
}
