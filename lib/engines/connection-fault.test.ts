import { expect, test } from 'vitest';
import { Fault } from '@/lib/model/fault';
import { connectionFault } from './connection-fault';

const errorWith = (code) => Object.assign(new Error('AUTH secret'), { code });

test.each([
  ['ECONNREFUSED', 'refused'],
  ['ENOTFOUND', 'unknown-host'],
  ['EAI_AGAIN', 'unknown-host'],
  ['ETIMEDOUT', 'timeout'],
  ['EHOSTUNREACH', 'unreachable'],
  ['ECONNRESET', 'disconnected'],
  ['DEPTH_ZERO_SELF_SIGNED_CERT', 'untrusted-certificate'],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'untrusted-certificate'],
  ['ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED', 'tls-failed'],
  ['ERR_SSL_WRONG_VERSION_NUMBER', 'tls-failed'],
  [undefined, 'unreachable'],
])('calls %s %s, with the address and without the message', (code, expected) => {
  for (const error of [errorWith(code), new AggregateError([errorWith(code)])]) {
    const fault = connectionFault(error, 'cache:1');
    expect(fault.code).toBe(expected);
    expect(fault.message).toContain('cache:1');
    expect(fault.message).not.toContain('secret');
  }
});

test('passes a fault through', () => {
  const fault = new Fault('busy', 'Busy.');
  expect(connectionFault(fault, 'cache:1')).toBe(fault);
});
