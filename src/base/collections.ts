interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** Remembers a function's result for each argument. Pass a `WeakMap` where the arguments should not be kept alive. */
export function memoized<Key, Value>(
  compute: (key: Key) => Value,
  store: Store<Key, { value: Value }> = new Map(),
): (key: Key) => Value {
  return (key) => {
    const known = store.get(key);
    if (known) return known.value;
    const value = compute(key);
    store.set(key, { value });
    return value;
  };
}

export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The starting items, and all that `next` leads to from them. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const reached = new Set(start);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** By code unit, so that no order depends on the locale. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** For a function that may come back to the same argument while it works: there it gets `meanwhile`. */
export function memoizedAssuming<Key, Value>(meanwhile: Value, compute: (key: Key) => Value): (key: Key) => Value {
  const store = new Map<Key, { value: Value }>();
  return memoized((key: Key) => {
    store.set(key, { value: meanwhile });
    return compute(key);
  }, store);
}
