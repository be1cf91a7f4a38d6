import { createHash } from 'node:crypto';
import { HASHED_LENGTH, urlencode } from '@/lib/model/drupal-key';
import type { Owner } from '@/lib/model/frameworks';
import { cachePrefixesBehind } from './laravel-key';

/** Those of an application that sets no prefix, which its keys do not always give away. */
export const STOCK_OWNERS: Owner[] = [
  { framework: 'django', prefix: ':1:' },
  { framework: 'rails', prefix: '' },
  { framework: 'drupal', prefix: '' },
];

const LONGEST_KEY = 250;

function drupalForm(prefix: string, name: Buffer): string {
  const whole = prefix + urlencode(name);
  const cidAt = prefix.endsWith('%3A-') ? 0 : name.indexOf(':-') + 2;
  if (whole.length <= LONGEST_KEY || cidAt === 1) return whole;
  const cid = name.subarray(cidAt);
  const hashed = prefix + urlencode(name.subarray(0, cidAt)) + createHash('sha1').update(cid).digest('hex');
  return `${hashed}-${urlencode(cid)}`.slice(0, HASHED_LENGTH);
}

/** As Rails' memcached store escapes, with no leading zero. */
const railsEscaped = (text: string): string =>
  text.replace(/[^!-$&-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** The keys under which an application may have stored `name`. They and the prefix have a character for each byte. */
export function storedFormsOf(name: Buffer, { framework, prefix }: Owner): string[] {
  if (framework === 'drupal') return [drupalForm(prefix, name)];
  const plain = prefix + name.toString('latin1');
  if (framework === 'rails') return [plain, railsEscaped(plain)];
  if (framework === 'laravel') {
    return [plain, ...cachePrefixesBehind(prefix).map((cache) => prefix + cache + name.toString('latin1'))];
  }
  if (framework === 'cakephp') return [plain.replace(/[\t-\r ]+/g, '_')];
  return framework === 'wordpress' ? [plain, plain.replace(/[\t-\r ]+/g, '')] : [plain];
}
