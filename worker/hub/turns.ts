/** Other calls run while one waits for D1, so work that must happen in order takes turns. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#last.then(work);
    this.#last = Promise.allSettled([turn]).then(() => {});
    return turn;
  }
}
