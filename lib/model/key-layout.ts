import { z } from 'zod';

/** How an application names its keys. `plain` turns detection off. */
export const KeyLayoutName = z.enum([
  'drupal',
  'cakephp',
  'laravel',
  'django',
  'rails',
  'wordpress',
  'php-sessions',
  'model-method',
  'plain',
]);
export type KeyLayoutName = z.infer<typeof KeyLayoutName>;
