/** The same numbers on every run, from 0 up to `limit`. */
export function createRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
}

export function range<T>(count: number, make: (at: number) => T): T[] {
  return Array.from({ length: count }, (_, at) => make(at));
}

export function shuffled<T>(items: T[]): T[] {
  const random = createRandom(1);
  const drawn = items.map((item) => ({ item, order: random(2 ** 30) }));
  return drawn.sort((a, b) => a.order - b.order).map(({ item }) => item);
}

export const product = (n: number) => ({ id: n, name: `Product ${n}`, price: (n * 37) % 1000, stocked: n % 3 > 0 });
