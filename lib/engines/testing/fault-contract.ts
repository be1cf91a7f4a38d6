import { expect } from 'vitest';
import { bytes, type ContractTest, fill, listed, offers, probed } from './subject';

const WHOLE = { maxBytes: 100 };

/** `impatient` runs on a node with a short deadline, so its other calls are polled: a busy machine may miss one. */
export function faultContract(test: ContractTest, impatient: ContractTest): void {
  impatient('times out on a frozen server, and never shows the late reply', async ({ subject }) => {
    const { node, client, server } = subject;
    await client.put(bytes('a'), bytes('first'));
    await client.put(bytes('b'), bytes('second'));
    await expect.poll(() => probed(node)).toBeDefined();

    server.signal('SIGSTOP');
    await expect.poll(() => node.readValue(bytes('a'), WHOLE).catch((fault) => fault.code)).toBe('timeout');
    await expect(node.readValue(bytes('a'), WHOLE)).rejects.toMatchObject({ name: 'Fault', code: 'timeout' });
    server.signal('SIGCONT');

    let value;
    await expect.poll(async () => (value = await node.readValue(bytes('b'), WHOLE))).toBeDefined();
    expect(value.data).toEqual(bytes('second'));
  });

  test('names a dead server, and finds it again after a restart', async ({ subject: { node, server } }) => {
    const before = (await probed(node)).stats.available ? await node.read() : null;
    await server.kill();
    await expect.poll(() => probed(node).catch((fault) => fault.code)).toMatch(/^(refused|unreachable)$/);
    await expect(probed(node)).rejects.toMatchObject({ name: 'Fault', message: expect.stringContaining(node.address) });
    await server.restart();
    expect(await node.readValue(bytes('absent'), WHOLE)).toBeNull();
    if (before) expect((await node.read()).instance).not.toBe(before.instance);
  });

  test('fails a listing when the server dies, instead of ending it', async ({ subject: { node, client, server } }) => {
    if (!(await offers(node, 'keys', () => listed(node)))) return;
    await fill(client, 3);
    server.signal('SIGSTOP');
    const outcome = listed(node).catch((fault) => fault);
    await server.kill();
    expect(await outcome).toMatchObject({ name: 'Fault' });
  });

  test('ends the calls in flight when it is closed', async ({ subject: { node, server } }) => {
    await probed(node);
    server.signal('SIGSTOP');
    const outcome = node.readValue(bytes('a'), WHOLE).catch((fault) => fault);
    node.close();
    expect(await outcome).toMatchObject({ name: 'Fault', code: expect.not.stringMatching('timeout') });
  });
}
