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

/** Holds the server for 110 ms by its own clock, however fast the machine is. */
export const STALLING_SCRIPT = `
  local function now() local time = redis.call('TIME') return time[1] * 1e6 + time[2] end
  local start = now()
  while now() - start < 110000 do end`;
