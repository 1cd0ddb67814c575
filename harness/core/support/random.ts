import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Random } from "../../../contracts/scenario-contract.ts";

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // The first outputs for neighbouring seeds are alike.
  generator.jump();
  return (limit) => uniformInt(generator, 0, Math.max(0, limit - 1));
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const left = [...items];
  return items.map(() => left.splice(random(left.length), 1)[0] as Item);
}
