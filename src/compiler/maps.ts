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

/** Orders strings by code unit. Unlike `localeCompare`, this is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1
}

export function haveSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at])
}
