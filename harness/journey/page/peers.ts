// What the page has asked of workers, sockets and servers, and whether they have answered.
import { patchClass, patchMethod } from "../../core/page/patch.ts";
import { act, activity, mutationListeners, now } from "./activity.ts";
import type { Feature } from "./protocol.ts";

const LONGEST_REPLY_MS = 3000;
/** A first reply may only say that the work has begun. */
const BETWEEN_REPLIES_MS = 1000;
/** A change to the DOM this soon after a message is taken for its effect. */
const EFFECT_MS = 100;

type Kind = Extract<Feature, "worker" | "socket">;

interface Exchange {
  kind: Kind;
  askedAt: number;
  lastAt: number;
  isUnanswered: boolean;
}

/** Each worker, socket and port, with the one that it speaks for. */
const peers = new WeakMap<object, { kind: Kind; owner: object }>();
const exchanges = new Map<object, Exchange>();
const openSockets = new Set<object>();
let unasked: { kind: Kind; at: number } | undefined;

function ask(peer: object, needsReply: boolean): void {
  const { kind, owner } = peers.get(peer) ?? {};
  if (!kind || !owner) return;
  const isUnanswered = needsReply || !!exchanges.get(owner)?.isUnanswered;
  exchanges.set(owner, { kind, askedAt: now(), lastAt: now(), isUnanswered });
}

function listen<Peer extends EventTarget>(peer: Peer, kind: Kind, owner: object = peer): Peer {
  peers.set(peer, { kind, owner });
  activity.uses.add(kind);
  peer.addEventListener("message", () => {
    act();
    const exchange = exchanges.get(owner);
    if (exchange) Object.assign(exchange, { lastAt: now(), isUnanswered: false });
    else unasked = { kind, at: now() };
  });
  return peer;
}

mutationListeners.push(() => {
  if (unasked && now() - unasked.at < EFFECT_MS)
    activity.doubts.add(`a ${unasked.kind} sent a message that the step had not asked for`);
});

patchClass<Worker>("Worker", (create, args) => {
  const worker = listen(create(...args), "worker");
  ask(worker, false);
  return worker;
});

patchClass<SharedWorker>("SharedWorker", (create, args) => {
  const worker = create(...args);
  ask(listen(worker.port, "worker"), false);
  return worker;
});

for (const name of ["WebSocket", "EventSource"]) {
  patchClass<WebSocket | EventSource>(name, (create, args) => {
    const socket = listen(create(...args), "socket");
    openSockets.add(socket);
    socket.addEventListener("close", () => openSockets.delete(socket));
    ask(socket, false);
    return socket;
  });
}

/** A port that is handed to a worker answers on the other end of its channel. */
const otherEnds = new WeakMap<object, MessagePort>();

patchClass<MessageChannel>("MessageChannel", (create) => {
  const channel = create();
  otherEnds.set(channel.port1, channel.port2).set(channel.port2, channel.port1);
  return channel;
});

for (const [{ prototype }, name] of [
  [Worker, "postMessage"],
  [MessagePort, "postMessage"],
  [WebSocket, "send"],
] as const) {
  patchMethod<object>(prototype, name, (send, args, self) => {
    const peer = peers.get(self);
    const [, options] = args as [unknown, (object[] & { transfer?: object[] })?];
    for (const port of Array.from((peer && (options?.transfer ?? options)) ?? [], (item) =>
      otherEnds.get(item),
    ))
      if (port && peer) listen(port, peer.kind, peer.owner);
    ask(self, true);
    return send(...args);
  });
}

/** A server may answer a write through a socket. */
function noteRequest(method: unknown): void {
  if (String(method ?? "GET").toUpperCase() !== "GET") for (const socket of openSockets) ask(socket, false);
}

patchMethod(XMLHttpRequest.prototype, "open", (open, args) => {
  noteRequest(args[0]);
  return open(...args);
});

let responses: { url: string; response: Response }[] = [];

patchMethod(window, "fetch", (fetch, args) => {
  const [input, options] = args as [Partial<Request> | undefined, RequestInit?];
  noteRequest(options?.method ?? input?.method);
  return (fetch(...args) as Promise<Response>).then((response) => {
    act();
    // An opaque response does not tell its address.
    responses.push({
      url: response.url || new URL(input?.url ?? String(input), document.baseURI).href,
      response,
    });
    return response;
  });
});

/** The addresses of responses that have come, and whose bodies the app has not begun to read. */
export function unreadResponses(): string[] {
  responses = responses.filter(({ response }) => !response.bodyUsed);
  return responses.map(({ url }) => url);
}

export function forgetExchanges(): void {
  exchanges.clear();
  responses = [];
}

const isOpen = ({ isUnanswered, lastAt }: Exchange): boolean =>
  isUnanswered || now() - lastAt < BETWEEN_REPLIES_MS;

export const awaitsReply = (): boolean =>
  [...exchanges.values()].some((exchange) => isOpen(exchange) && now() - exchange.askedAt < LONGEST_REPLY_MS);

/** The workers and sockets that were given up on, before any answer. */
export const unanswered = (): Kind[] =>
  [...exchanges.values()].flatMap(({ kind, isUnanswered }) => (isUnanswered ? kind : []));
