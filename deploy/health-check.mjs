// The container's health check: the status is 0 if Cachescope answers on this machine.
const origin = `http://127.0.0.1:${process.env.CACHESCOPE_PORT || 4211}`;
const ask = (base) => fetch(`${origin}${base}/api/v1/health`, { signal: AbortSignal.timeout(4000) });

try {
  let reply = await ask('');
  // Under a base path, a request outside it is told where to go.
  const base = /^<(.+)>; rel="home"$/.exec(reply.headers.get('link') ?? '')?.[1];
  if (base) reply = await ask(base);
  console.log(await reply.text());
  process.exit(reply.ok ? 0 : 1);
} catch (error) {
  console.log(`${origin} does not answer: ${(error.cause ?? error).message}`);
  process.exit(1);
}
