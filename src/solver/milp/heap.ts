/** A binary heap that gives the item with the least key first. */
export class Heap<Item> {
  private readonly keys: number[] = [];
  private readonly items: Item[] = [];
  size = 0;

  get leastKey(): number {
    return this.size ? this.keys[0]! : Infinity;
  }

  all(): Item[] {
    return this.items.slice(0, this.size);
  }

  push(key: number, item: Item): void {
    const { keys, items } = this;
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent]! > key; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent]!;
      items[at] = items[parent]!;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): Item {
    const { keys, items } = this;
    const [least, size] = [items[0]!, --this.size];
    const key = keys[size]!;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1]! < keys[child]!) child++;
      if (keys[child]! >= key) break;
      keys[at] = keys[child]!;
      items[at] = items[child]!;
    }
    keys[at] = key;
    items[at] = items[size]!;
    return least;
  }
}
