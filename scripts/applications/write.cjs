const { once } = require('node:events');
const Redis = require('ioredis');

const [port, framework] = process.argv.slice(2);
const connection = new Redis(Number(port), '127.0.0.1', { maxRetriesPerRequest: null });

async function bullmq() {
  const queue = new (require('bullmq').Queue)('mail', { connection });
  for (const order of [1, 2, 3]) await queue.add('receipt', { order });
  await queue.add('remind', { order: 7 }, { delay: 3_600_000 });
  await queue.add('reset', { user: 7 }, { priority: 1 });
  await queue.close();
}

async function expressSession() {
  const store = new (require('connect-redis').default)({ client: connection });
  const server = require('express')()
    .use(require('express-session')({ store, secret: 'fixtures', resave: false, saveUninitialized: false }))
    .get('/:user', (request, response) => {
      request.session.user = request.params.user;
      response.end();
    })
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  for (const user of [1, 2, 3]) await (await fetch(`http://127.0.0.1:${server.address().port}/${user}`)).text();
  server.close().closeAllConnections();
}

(framework === 'bullmq' ? bullmq() : expressSession()).then(() => connection.quit());
