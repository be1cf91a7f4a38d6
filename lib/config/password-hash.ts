import { randomBytes, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';

/** `scrypt:log2(N):r:p:salt:key`. It has no `$`, which shells and compose files would expand. */
const FORMAT = /^scrypt:(1[4-7]):(8):([1-9]):([\w-]{22}):([\w-]{43})$/;
/** 32 MB and about 0.2 s. */
const [COST, BLOCK, PARALLEL] = [15, 8, 3];
const KEY_BYTES = 32;

const optionsOf = (cost: number, r: number, p: number) => ({ N: 2 ** cost, r, p, maxmem: 2 ** cost * r * 256 });

export const isPasswordHash = (text: string): boolean => FORMAT.test(text);

/** Stands in for a user who does not exist, so that the answer takes as long. */
export const NOBODYS_HASH = `scrypt:${COST}:${BLOCK}:${PARALLEL}:${'A'.repeat(22)}:${'A'.repeat(43)}`;

export function hashPassword(password: string): string {
  const salt = randomBytes(16);
  const key = scryptSync(password.normalize('NFC'), salt, KEY_BYTES, optionsOf(COST, BLOCK, PARALLEL));
  return ['scrypt', COST, BLOCK, PARALLEL, salt.toString('base64url'), key.toString('base64url')].join(':');
}

export function matchesHash(password: string, hash: string): Promise<boolean> {
  const [, cost, r, p, salt = '', key = ''] = FORMAT.exec(hash) ?? [];
  const options = optionsOf(Number(cost), Number(r), Number(p));
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFC'), Buffer.from(salt, 'base64url'), KEY_BYTES, options, (error, derived) =>
      error ? reject(error) : resolve(timingSafeEqual(derived, Buffer.from(key, 'base64url'))),
    ),
  );
}
