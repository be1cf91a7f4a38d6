/** Makes a hash of 150,000 fields, in calls that are too short to be slow, and empties the slow log. */
export async function fillHugeHash(redis, name: string) {
  for (let from = 0; from < 150_000; from += 1000) {
    await redis.hset(name, ...Array.from({ length: 1000 }, (_, at) => [`field:${from + at}`, 'x'.repeat(20)]).flat());
  }
  await redis.slowlog('RESET');
}

/** Reads the whole hash three times. A script does it, as parsing the replies would take the test seconds. */
export async function readHugeHash(redis, name: string) {
  for (let times = 0; times < 3; times++) await redis.eval("return #redis.call('HGETALL', KEYS[1])", 1, name);
}

/** Runs a slow script three times. It counts, since newer servers stop a script's clock. */
export async function runSlowScripts(redis, command = 'EVAL') {
  for (let times = 0; times < 3; times++) await redis.call(command, 'for at = 1, 1e7 do end', 0);
}
