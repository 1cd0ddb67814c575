// A page carries its whole run, and raw samples take far less room when compressed.
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";

/** As base64. Unlike Node's own zlib, this library gives the same bytes on every machine. */
export const pack = (value: unknown): string =>
  btoa(strFromU8(deflateSync(strToU8(JSON.stringify(value)), { level: 9 }), true));

export const unpack = <Value>(packed: string): Value =>
  JSON.parse(strFromU8(inflateSync(strToU8(atob(packed), true))));
