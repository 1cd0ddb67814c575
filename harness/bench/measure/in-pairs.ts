/**
 * Works through items two at a time, for work that is not timed. After a failure it starts nothing new,
 * and throws once the other item is done, so that nothing is left running.
 */
export async function inPairs<Item>(
  items: readonly Item[],
  work: (item: Item, left: number) => Promise<unknown>,
): Promise<void> {
  const queue = [...items];
  async function drain(): Promise<void> {
    try {
      while (queue.length > 0) await work(queue.shift() as Item, queue.length + 1);
    } finally {
      queue.length = 0;
    }
  }
  for (const outcome of await Promise.allSettled([drain(), drain()])) {
    if (outcome.status === "rejected") throw outcome.reason;
  }
}
