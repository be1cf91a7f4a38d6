import type { Budget } from './budget';
import type { Value } from './value';

const BYTES_PER_VALUE = 64;
const MAX_DECIMAL_BYTES = 4096;

export const numberValue = (value: number | bigint): Value => ({
  kind: 'number',
  text: Object.is(value, -0) ? '-0' : String(value),
});

/** Changes what a value is, in place, so that the references already made to it follow. */
export function become(target: Value, value: Value): Value {
  if (target === value) return target;
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key);
  return Object.assign(target, value);
}

/** Pays for copying or scanning, which references could otherwise have repeated for free. */
export function spendOnItems(budget: Budget, count: number): void {
  for (let left = count; left >= 1; left--) budget.spend();
}

export const spendOnBytes = (budget: Budget, length: number): void => spendOnItems(budget, length / BYTES_PER_VALUE);

export const unsignedOf = (bigEndian: Buffer): bigint => BigInt(`0x0${bigEndian.toString('hex')}`);

/** Past 4 KiB (about 9,900 digits) an integer is written in hex, the only base that takes linear time. */
export function bigInteger(magnitude: bigint, negative: boolean, budget: Budget): Value {
  const hex = magnitude.toString(16);
  spendOnBytes(budget, hex.length);
  const digits = hex.length > MAX_DECIMAL_BYTES * 2 ? `0x${hex}` : magnitude.toString();
  return { kind: 'number', text: negative && magnitude > 0n ? `-${digits}` : digits };
}

export const padded = (value: number, width = 2): string => String(value).padStart(width, '0');

/** `+05:30`, with seconds only where there are some. */
export function utcOffset(seconds: number): string {
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (seconds < 0 ? '-' : '+') + parts.map((part) => padded(part)).join(':');
}

/** The value as a small whole number, if it is one. */
export function smallInteger(value: Value | undefined): number | undefined {
  return value?.kind === 'number' && /^-?\d{1,15}$/.test(value.text) ? Number(value.text) : undefined;
}

export function uuidText(bits: bigint): string {
  const hex = bits.toString(16).padStart(32, '0');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
