interface Store<Key, Value> {
  get(key: Key): Value | undefined
  set(key: Key, value: Value): unknown
}

/** Returns the value under `key`, creating and storing it on first use. */
export function obtain<Key, Value>(
  store: Store<Key, Value>,
  key: Key,
  create: () => NoInfer<Value>,
): Value {
  let value = store.get(key)
  if (value === undefined) {
    value = create()
    store.set(key, value)
  }
  return value
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) obtain(groups, keyOf(item), () => []).push(item)
  return groups
}

/** Makes a function run only at its first call. */
export function once<Value>(create: () => Value): () => Value {
  let made: { value: Value } | undefined
  return () => {
    made ??= { value: create() }
    return made.value
  }
}

/** Orders strings by code unit. Unlike `localeCompare`, this is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1
}

export function haveSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at])
}

export function isSubset<Item>(part: Iterable<Item>, whole: Set<Item> | Item[]): boolean {
  for (const item of part)
    if (!(Array.isArray(whole) ? whole.includes(item) : whole.has(item))) return false
  return true
}

/** Adds an item to the set under `key`, or takes it out. No empty set is kept. */
export function setMember<Key, Item>(
  sets: Map<Key, Set<Item>>,
  key: Key,
  item: Item,
  isMember: boolean,
): void {
  const set = obtain(sets, key, () => new Set())
  if (isMember) set.add(item)
  else set.delete(item)
  if (set.size === 0) sets.delete(key)
}

/** Changes the count under `key`. None is kept at zero. */
export function addCount<Key>(counts: Map<Key, number>, key: Key, step: number): void {
  const count = (counts.get(key) ?? 0) + step
  if (count > 0) counts.set(key, count)
  else counts.delete(key)
}
