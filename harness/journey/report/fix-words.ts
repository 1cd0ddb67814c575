// Each fix in one sentence.
import type { Fix } from "../../core/results/schema.ts";
import { listOf } from "../../report/format.ts";

const named = (keys: readonly string[] = []): string =>
  listOf(
    keys.filter((key) => key !== "…"),
    5,
  );

function selectLess({ component, subject = "Its hook", library, names, uses, selects }: Fix): string {
  if (library === "TanStack Query")
    return `${subject} subscribes to more of the query than ${component} uses: take only the fields that it needs, such as data, and do not spread the result`;
  const isEntry = names?.includes("…") || names?.some((key) => uses?.includes(key));
  if (selects && isEntry)
    return `${component} must select only its own entry of ${selects}, and not all of it`;
  const taken = named(names)
    ? `renders when ${named(names)} changes`
    : "renders for changes that it does not show";
  const wanted =
    named(uses) && !isEntry
      ? `select only ${named(uses)}`
      : "select only what it shows, and read the rest in its handlers";
  return `${component} ${taken}: in ${subject}, ${wanted}`;
}

function handDown({ component, subject, library, needsMemo, isTransition }: Fix, reader: string): string {
  const source = library ? `${library}${subject ? ` (${subject})` : ""}` : subject;
  const why = isTransition ? ". A transition updates it, which a store would make blocking" : "";
  return `${component} should not read ${source}: read it ${reader}, and hand ${component}${needsMemo ? ", wrapped in memo," : ""} only what it shows${why}`;
}

const inMemo = ({ subject, needsMemo }: Fix): string => (needsMemo ? `, and wrap ${subject} in memo` : "");

function stableProps({ names, subject, needsMemo }: Fix): string {
  if (!names) return `Wrap ${subject} in memo here: it renders with the same props as before`;
  const hasHandler = names.some((name) => /^(on|handle)[A-Z]/.test(name));
  const how = hasHandler
    ? "useCallback or useMemo (a handler can read what changes through a ref)"
    : "useCallback or useMemo";
  return `Keep the ${named(names) || "props"} of ${subject} stable, with ${how}${needsMemo ? ", and wrap it in memo" : ""}`;
}

const WORDS: Record<Fix["fix"], (fix: Fix) => string> = {
  "keep-state": () =>
    "The new state equals the old one: keep the old one when it does. useMemo would not help",
  "equal-result": ({ subject = "Its hook", library }) =>
    library === "Jotai"
      ? `The atom ${subject === "Its hook" ? "" : `${subject} `}gives a new, equal object: derive the plain value that is shown`
      : `${subject} gives a new, equal object: compare its results shallowly, or give each component a memoized selector of its own`,
  "key-by-id": (fix) => `Key each ${fix.subject} by its id, and not by its place${inMemo(fix)}`,
  "keep-key": (fix) =>
    `A key here changed, so ${fix.subject} was mounted again: give it one that lasts, or none${inMemo(fix)}`,
  "keep-type": ({ component, names, needsMemo }) =>
    `Each render makes ${named(names)} anew: define ${names?.length === 1 ? "it" : "them"} outside ${component}${needsMemo ? ", wrapped in memo" : ""}`,
  "keep-wrapper": (fix) =>
    `A wrapper came or went, so ${fix.subject} was mounted again: always render the wrapper${inMemo(fix)}`,
  compile: ({ component, names }) =>
    `${component} was not compiled, so ${named(names)} renders with it: find out why with React Compiler's lint rule, and mend that`,
  memoize: ({ subject, library }) =>
    subject
      ? `Memoize the value of ${subject}, and the functions in it`
      : // Material UI 5.18 copies even a memoized theme.
        `Memoize what this line hands to the provider of ${library}, and if that is not enough, the provider's element`,
  "select-less": selectLess,
  "use-watch": ({ component, names }) =>
    `useForm renders ${component} for each edit, because of watch in ${named(names)}: call useWatch in its place${names?.includes(component) ? ", in a small component of its own" : ""}`,
  "own-provider": ({ subject }) =>
    `Move the state of ${subject} into a provider component that takes children`,
  memo: ({ component }) => `Wrap ${component} in memo: it renders with the same props as before`,
  "stable-props": stableProps,
  split: ({ subject, names }) =>
    named(names)
      ? `Take ${named(names)} out of ${subject}, into a context of ${names?.length === 1 ? "its" : "their"} own`
      : `Split ${subject}`,
  "read-in-parent": (fix) => handDown(fix, "once in the parent"),
  "read-in-wrapper": (fix) => handDown(fix, "in a small wrapper"),
  selectors: ({ subject, reader, names }) =>
    `Move ${subject} to a store, and read it with selectors${reader ? `: ${reader} must select only the part of ${named(names)} that it shows` : ""}`,
};

export const wordsFor = (fix: Fix): string => `${WORDS[fix.fix](fix)}.`;
