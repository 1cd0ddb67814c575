// Messages that the page sends to itself.
import { patchClass, patchMethod } from "../../../core/page/patch.ts";
import { begin, end, hold, joinTask, native } from "./tasks.ts";

/**
 * A port may be closed, never started, or in a worker by now. So a message is waited for only until
 * this many later ones of our own have arrived with no other between them.
 */
const PINGS = 3;

let undelivered = 0;
let pingsLeft = 0;
let release: (() => void) | undefined;
const pings = new native.MessageChannel();
const ping = (): void => native.postMessage.call(pings.port2, null);

pings.port1.onmessage = () => {
  // In case a listener kept the event from reaching the one that stops the clock.
  end();
  if (undelivered > 0 && pingsLeft-- > 0) return ping();
  undelivered = 0;
  const done = release;
  release = undefined;
  done?.();
};

function onSent(): void {
  undelivered++;
  pingsLeft = PINGS;
  if (release) return;
  release = hold();
  ping();
}

function onDelivered(): void {
  undelivered = Math.max(0, undelivered - 1);
  pingsLeft = PINGS;
  begin();
}

const { addEventListener, removeEventListener } = EventTarget.prototype;
const timedPorts = new WeakSet<MessagePort>();

/** The listener that stops the clock must come after the owner's, whenever those are added. */
function stopLast(port: MessagePort): void {
  if (!timedPorts.has(port)) return;
  removeEventListener.call(port, "message", end);
  addEventListener.call(port, "message", end);
}

patchClass<MessageChannel>("MessageChannel", (create) => {
  const channel = create();
  for (const port of [channel.port1, channel.port2]) {
    timedPorts.add(port);
    addEventListener.call(port, "message", onDelivered, true);
    stopLast(port);
  }
  return channel;
});

patchMethod(MessagePort.prototype, "postMessage", (post, args, port) => {
  post(...args);
  if (timedPorts.has(port)) onSent();
});

MessagePort.prototype.addEventListener = function (
  this: MessagePort,
  ...args: Parameters<typeof addEventListener>
) {
  addEventListener.apply(this, args);
  stopLast(this);
};

const onmessage = Object.getOwnPropertyDescriptor(MessagePort.prototype, "onmessage");
Object.defineProperty(MessagePort.prototype, "onmessage", {
  ...onmessage,
  set(this: MessagePort, listener) {
    onmessage?.set?.call(this, listener);
    stopLast(this);
  },
});

patchMethod(window, "postMessage", (post, args) => {
  post(...args);
  onSent();
});
window.addEventListener(
  "message",
  () => {
    onDelivered();
    joinTask();
  },
  true,
);

// These go through another process, so each open channel of the name is waited for by itself.
const broadcasts = new Map<BroadcastChannel, (() => void)[]>();

patchClass<BroadcastChannel>("BroadcastChannel", (create, args) => {
  const channel = create(...args);
  broadcasts.set(channel, []);
  for (const type of ["message", "messageerror"]) {
    channel.addEventListener(type, () => {
      joinTask();
      broadcasts.get(channel)?.shift()?.();
    });
  }
  return channel;
});

patchMethod(BroadcastChannel.prototype, "postMessage", (post, args, sender) => {
  post(...args);
  for (const [channel, holds] of broadcasts) {
    if (channel !== sender && channel.name === sender.name) holds.push(hold());
  }
});

patchMethod(BroadcastChannel.prototype, "close", (close, _args, channel) => {
  close();
  for (const done of broadcasts.get(channel) ?? []) done();
  broadcasts.delete(channel);
});
