type Call<Self> = (original: (...args: unknown[]) => unknown, args: unknown[], self: Self) => unknown;

/** Replaces a built-in method, where this browser has it. `original` is bound to the receiver. */
export function patchMethod<Self extends object>(
  owner: Self | undefined,
  name: string,
  call: Call<Self>,
): void {
  const original = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
  if (typeof original !== "function") return;
  Reflect.set(owner as Self, name, function (this: Self, ...args: unknown[]) {
    return call((...given) => original.apply(this, given), args, this);
  });
}

/** Replaces a built-in class with one that `construct` builds. Instances and subclasses stay as they were. */
export function patchClass<Instance>(
  name: string,
  construct: (original: (...args: unknown[]) => Instance, args: unknown[]) => Instance,
): void {
  const original = Reflect.get(window, name);
  if (!original) return;
  const handler: ProxyHandler<new () => object> = {
    construct: (target, args, kind) =>
      construct((...given) => Reflect.construct(target, given, kind), args) as object,
  };
  Reflect.set(window, name, new Proxy(original, handler));
}
