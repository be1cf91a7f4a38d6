/** Runs pieces of work one at a time, in the order that they came. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** The turn ends with the work, or sooner if the work calls `pass`. */
  take<T>(work: (pass: () => void) => Promise<T>): Promise<T> {
    const before = this.last;
    let pass = () => {};
    this.last = new Promise((resolve) => {
      pass = resolve;
    });
    return before.then(() => work(pass)).finally(pass);
  }
}
