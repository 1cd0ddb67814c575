/** Works a value out when it is first asked for, and keeps it. */
export function once<Value>(make: () => Value): () => Value {
  let kept: [Value] | undefined;
  return () => {
    kept ??= [make()];
    return kept[0];
  };
}

/** The same, for each key. */
export function cached<Key, Value>(
  kept: Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!kept.has(key)) kept.set(key, make());
  return kept.get(key) as Value;
}
