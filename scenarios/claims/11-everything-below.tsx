import { createContext, type ReactNode } from "react";
import { ALL, control, defineClaim, test } from "./claim.ts";
import { many, useClicks, variant } from "./kit.tsx";

const Count = createContext(0);
const Bystander = (): ReactNode => <i />;

function Provider({ children }: { children?: ReactNode }): ReactNode {
  const [count, button] = useClicks();
  return (
    <Count.Provider value={count}>
      {button}
      {children ?? many(Bystander)}
    </Count.Provider>
  );
}

export const Inline = variant(() => <Provider />);
export const Children = variant(() => <Provider>{many(Bystander)}</Provider>);

export default defineClaim("A provider that renders makes everything below it render.", [
  test("a tree written inside the provider: renders of non-consumers", ALL, (bench) =>
    bench.renders("Inline", "Bystander"),
  ),
  test("a tree passed as children: renders of non-consumers", ALL, (bench) =>
    bench.renders("Children", "Bystander"),
  ),
  control("the provider itself: renders", { atLeast: 1 }, (bench) => bench.renders("Children", "Provider")),
]);
