// Browsers have no setImmediate. A message is the quickest task that they offer.
const queue: (() => void)[] = [];
const { port1, port2 } = new MessageChannel();
port1.onmessage = () => queue.shift()?.();

Object.assign(globalThis, {
  setImmediate(callback: () => void): void {
    queue.push(callback);
    port2.postMessage(null);
  },
});
