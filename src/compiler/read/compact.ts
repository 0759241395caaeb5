/** For an array that is kept for each file or list. One that has grown has room for 16 more items. */
export function compact<Item>(items: Item[]): Item[] {
  return items.length > 0 ? items.slice() : items
}
