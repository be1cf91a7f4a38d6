import { drupalKeyOf, HASHED_LENGTH, sitePrefixOf } from '@/lib/model/drupal-key';
import type { Matcher } from '../matcher';

/** The keys of one Drupal site. A prefix would not do: `a:` also starts the site `a:b`, and the bin `a` of no site. */
export function siteMatcher(site: string): Matcher {
  return {
    prefix: Buffer.from(sitePrefixOf(site)),
    test(source, start, end) {
      const head = Buffer.from(source.buffer, source.byteOffset + start, Math.min(end - start, HASHED_LENGTH + 1));
      return drupalKeyOf(head.toString('latin1'))?.site === site;
    },
  };
}
