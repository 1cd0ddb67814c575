import type { ReactNode } from "react";
import { connect, type Props } from "../contracts/connect.ts";
import { createState } from "../contracts/model.ts";
import { defineScenario, type Probe, type Step, type StepContext } from "../contracts/scenario-contract.ts";
import { kit } from "./kits/current.ts";
import { expectedHeader, Header, themed, times } from "./shared/layout.tsx";

function QuoteView({ field }: Props<"field", { id: string }>): ReactNode {
  "use memo";
  return kit.tile({ probe: "quote", text: field });
}
const Quote = connect({ name: "Quote", reads: ["field"] }, QuoteView);

function ScreenView({ size, drill }: Props<never, { size: number }>): ReactNode {
  return kit.page(
    <Header title="Market prices" drill={drill} />,
    kit.tiles(times(size, (index) => <Quote key={index} id={`q${index}`} drill={drill} />)),
  );
}

/** Moves 1% of the quotes, evenly spaced so that none is drawn twice. */
function tick({ state, size, random }: StepContext): Step {
  const count = Math.ceil(size / 100);
  const spacing = Math.floor(size / count);
  const first = random(spacing);
  const values = Object.fromEntries(
    times(count, (index) => {
      const id = `q${first + index * spacing}`;
      return [id, (Number(state.fields[id]) + (1 + random(50)) / 100).toFixed(2)];
    }),
  );
  return { trigger: "outside", change: (actions) => actions.setFields(values) };
}

export default defineScenario({
  title: "Price ticker",
  sizeMeans: "quotes",
  css: kit.css,
  Screen: themed(connect({ name: "Screen", renders: [Header, Quote] }, ScreenView)),
  initial: (size, random) =>
    createState({
      fields: Object.fromEntries(times(size, (index) => [`q${index}`, (10 + random(9000) / 100).toFixed(2)])),
    }),
  expected: (state) => [
    ...expectedHeader(state),
    ...Object.values(state.fields).map((value): Probe => ["quote", value]),
  ],
  operations: {
    tick: { title: "Move 1% of the quotes, from outside React", step: tick },
    stream: { title: "Move 1% of the quotes, 60 times a second", kind: "stream", step: tick },
  },
});
