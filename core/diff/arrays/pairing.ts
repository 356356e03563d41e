/** Which old item became which new one. -1 stands for none. */
export class Pairing {
  /** By old index. */
  readonly targets: number[];
  /** By new index. */
  readonly sources: number[];

  constructor(oldCount: number, newCount: number) {
    this.targets = Array(oldCount).fill(-1);
    this.sources = Array(newCount).fill(-1);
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
    return [unpaired(this.targets), unpaired(this.sources)];
  }
}

function unpaired(partners: number[]): number[] {
  const places: number[] = [];
  for (let at = 0; at < partners.length; at++) if (partners[at] === -1) places.push(at);
  return places;
}
