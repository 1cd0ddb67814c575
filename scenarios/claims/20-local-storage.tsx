import { useEffect } from "react";
import type { Store } from "../../contracts/store-contract.ts";
import { times } from "../shared/layout.tsx";
import { control, defineClaim, type Rule, test } from "./claim.ts";
import { useClicks, variant } from "./kit.tsx";

function cartOf(size: number, isSaved: boolean): Store {
  const lines = times(size, (index) => ({
    id: `p${index}`,
    name: `Product ${index}`,
    price: 1999,
    quantity: 1,
  }));
  return variant(() => {
    const [changes, button] = useClicks();
    useEffect(() => {
      if (isSaved) localStorage.setItem("cart", JSON.stringify({ changes, lines }));
    }, [changes]);
    return button;
  });
}

export const Unsaved = cartOf(10_000, false);
export const Small = cartOf(10, true);
export const Large = cartOf(1000, true);
export const Huge = cartOf(10_000, true);

/** About half of it is the click's own. */
const LITTLE: Rule = { atMost: 2 };

export default defineClaim("Writing the cart to localStorage after every change costs little.", [
  test("10 lines: ms a change", LITTLE, (bench) => bench.ms("Small")),
  test("1,000 lines: ms a change", LITTLE, (bench) => bench.ms("Large")),
  test("10,000 lines: ms a change", LITTLE, (bench) => bench.ms("Huge")),
  control("no saving: ms a change", LITTLE, (bench) => bench.ms("Unsaved")),
]);
