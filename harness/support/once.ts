/** Works a value out when it is first asked for, and keeps it. */
export function once<Value>(make: () => Value): () => Value {
  let kept: [Value] | undefined;
  return () => {
    kept ??= [make()];
    return kept[0];
  };
}
