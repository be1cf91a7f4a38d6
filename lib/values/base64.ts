import { undecodable } from './budget';
import type { Part } from './compression/output';

/** Either alphabet, padded or not, on one line or several. Node alone would pass over whatever is not base64. */
export function fromBase64({ bytes, truncated }: Part): Part {
  const text = bytes.toString('latin1').replace(/\r?\n/g, '');
  const digits = text.replace(/={1,2}$/, '');
  const fits = digits.length < text.length ? text.length % 4 === 0 : text.length % 4 !== 1;
  if (/[^\w+/-]/.test(digits) || !(fits || truncated)) throw undecodable('It has a stray or missing character.');
  return { bytes: Buffer.from(digits, 'base64'), truncated };
}
