/** Which old item became which new one. -1 stands for none. */
export class Pairing {
  /** By old index. */
  readonly targets: Int32Array;
  /** By new index. */
  readonly sources: Int32Array;

  constructor(oldCount: number, newCount: number) {
    this.targets = new Int32Array(oldCount).fill(-1);
    this.sources = new Int32Array(newCount).fill(-1);
  }

  /** Does nothing if either is taken. */
  pair(from: number, to: number): void {
    if (this.targets[from] !== -1 || this.sources[to] !== -1) return;
    this.targets[from] = to;
    this.sources[to] = from;
  }

  pairs(): [from: number, to: number][] {
    const pairs: [number, number][] = [];
    this.sources.forEach((from, to) => {
      if (from >= 0) pairs.push([from, to]);
    });
    return pairs;
  }

  /** The old and the new indexes that have no partner. */
  leftovers(): [before: number[], after: number[]] {
    const free = (partners: Int32Array) => [...partners.keys()].filter((at) => partners[at] === -1);
    return [free(this.targets), free(this.sources)];
  }
}
