import { randomBytes } from 'node:crypto';

export const POLICY_HEADER = 'content-security-policy';

/** What every reply starts with. Opened in a tab, a reply that is not a page can run and load nothing. */
export const guardHeaders = new Map([
  [POLICY_HEADER, "default-src 'none'; frame-ancestors 'none'; sandbox"],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
  ['referrer-policy', 'same-origin'],
  ['cross-origin-resource-policy', 'same-origin'],
]);

/** The policy of one page, with a nonce of its own. */
export function pagePolicy(): string {
  const nonce = `'nonce-${randomBytes(18).toString('base64')}'`;
  return [
    "default-src 'none'",
    `script-src ${nonce} 'strict-dynamic'`,
    `style-src 'self' ${nonce}`,
    // React renders `style` attributes on the server, and an attribute cannot carry a nonce.
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "worker-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
