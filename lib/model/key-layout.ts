import { z } from 'zod';

/** How an application names its keys. `plain` turns detection off. */
export const KeyLayoutName = z.enum([
  'drupal',
  'cakephp',
  'laravel',
  'django',
  'rails',
  'wordpress',
  'symfony',
  'spring',
  'php-sessions',
  'model-method',
  'plain',
]);
export type KeyLayoutName = z.infer<typeof KeyLayoutName>;

export const Framework = KeyLayoutName.exclude(['plain']);
export type Framework = z.infer<typeof Framework>;

export const frameworkTitles: Record<Framework, string> = {
  drupal: 'Drupal',
  cakephp: 'CakePHP',
  laravel: 'Laravel',
  django: 'Django',
  rails: 'Rails',
  wordpress: 'WordPress',
  symfony: 'Symfony',
  spring: 'Spring',
  'php-sessions': 'PHP sessions',
  'model-method': 'Model__method',
};

/** Whether a cluster with this setting may hold a framework's keys. */
export const allows = (setting: KeyLayoutName | null | undefined, framework: Framework): boolean =>
  !setting || setting === framework;

export const KeyMeaning = z.object({
  framework: Framework,
  facts: z.array(z.object({ label: z.string(), value: z.string() })).describe('What the name and the item say'),
  expiresAt: z.number().nullable().describe("The item's own expiry, which the server does not know; -1 for never"),
  tags: z.array(z.string()),
  notes: z.array(z.string()),
  problem: z.string().nullable().describe('Why a split item could not be shown whole'),
  markerWarning: z.string().nullable().describe('Set when deleting the key affects a whole group'),
});
export type KeyMeaning = z.infer<typeof KeyMeaning>;
