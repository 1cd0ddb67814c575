/** Code and JSON start with an ASCII character, so even without a byte-order mark a zero byte reveals UTF-16. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16be" | "utf-16le" {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return (first === 0xff && second === 0xfe) || second === 0 ? "utf-16le" : "utf-8";
}

export function decode(bytes: Uint8Array, options?: { fatal: boolean }): string {
  return new TextDecoder(encodingOf(bytes), options).decode(bytes);
}
