/** Answers repeats of a read from the first one for a while, so that a hundred viewers cost a cache what one does. */
export class SharedReads {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(private readonly keepMs: number) {}

  read<Answer>(name: string, ask: () => Promise<Answer>): Promise<Answer> {
    const kept = this.answers.get(name);
    if (kept) return kept as Promise<Answer>;
    const answer = ask();
    this.answers.set(name, answer);
    const expire = () => {
      setTimeout(() => this.answers.get(name) === answer && this.answers.delete(name), this.keepMs).unref();
    };
    answer.then(expire, expire);
    return answer;
  }

  /** After a change made here, the next read asks the server again. */
  forget(): void {
    this.answers.clear();
  }
}
