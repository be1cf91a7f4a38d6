import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { hashPassword } from '@/lib/config/password-hash';
import { Fault } from '@/lib/model/fault';

async function askUnseen(): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write('Password: ');
  try {
    return await terminal.question('');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}

export async function runHashPassword(): Promise<void> {
  const password = process.stdin.isTTY ? await askUnseen() : (await text(process.stdin)).replace(/\r?\n$/, '');
  if (!password || /[\r\n]/.test(password)) {
    throw new Fault('bad-settings', 'Give the password as one line on standard input.');
  }
  console.log(hashPassword(password));
}
