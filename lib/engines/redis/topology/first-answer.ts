const HEAD_START_MS = 150;

/**
 * Asks one candidate after another, without waiting long for any: a healthy first one is the only one asked, and a
 * silent one costs a moment. When all fail, rejects as the first did.
 */
export function firstAnswer<Candidate, Answer>(
  candidates: Candidate[],
  ask: (candidate: Candidate) => Promise<Answer>,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const failures = new Map<number, unknown>();
    let asked = 0;
    let timer: NodeJS.Timeout | undefined;
    const askNext = () => {
      clearTimeout(timer);
      if (failures.size === candidates.length) return reject(failures.get(0));
      const at = asked++;
      if (at >= candidates.length) return;
      timer = setTimeout(askNext, HEAD_START_MS);
      ask(candidates[at] as Candidate).then(
        (answer) => {
          clearTimeout(timer);
          asked = candidates.length;
          resolve(answer);
        },
        (failure: unknown) => {
          failures.set(at, failure);
          askNext();
        },
      );
    };
    askNext();
  });
}
