import { toThousandths, type Quantities } from '../../input/quantities';

export interface Named {
  id: string;
  aliases?: string[];
}

export function idsOf({ id, aliases = [] }: Named): string[] {
  return [id, ...aliases];
}

/** Which product an id means. Facts are stored under the ids that they came with, so an alias can always be taken back. */
export class ProductIds {
  private readonly products = new Map<string, Named>();
  private readonly former = new Map<string, string>();

  /** `then` are the products of a past day. Their aliases still hold for it, where the line has no other use for them. */
  constructor(products: readonly Named[], then: readonly Named[] = []) {
    for (const product of products) for (const id of idsOf(product)) this.products.set(id, product);
    for (const product of then.filter(({ aliases }) => aliases)) {
      const known = idsOf(product).find((id) => this.knows(id));
      for (const id of idsOf(product)) this.former.set(id, known === undefined ? product.id : this.of(known));
    }
  }

  /** With their aliases. */
  get count(): number {
    return this.products.size;
  }

  knows(id: string): boolean {
    return this.products.has(id);
  }

  /** The product's own id. One that the line does not know stands for itself. */
  of(id: string): string {
    return this.products.get(id)?.id ?? this.former.get(id) ?? id;
  }

  /** The other ids of the same product. */
  othersOf(id: string): string[] {
    const product = this.products.get(id);
    return product?.aliases ? idsOf(product).filter((other) => other !== id) : [];
  }

  /** How many of these names are one of the line's ids, after `prefix`. */
  countKnown(names: ReadonlyMap<string, unknown>, prefix: string = ''): number {
    let known = 0;
    for (const id of this.products.keys()) if (names.has(prefix + id)) known++;
    return known;
  }

  /** In thousandths, by each product's own id. */
  totals(quantities: Quantities | null | undefined): Map<string, number> {
    const totals = new Map<string, number>();
    for (const [given, quantity] of Object.entries(quantities ?? {})) {
      const id = this.of(given);
      totals.set(id, (totals.get(id) ?? 0) + toThousandths(quantity));
    }
    return totals;
  }
}
