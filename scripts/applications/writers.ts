import type { Written } from '@/lib/keyspace/frameworks/testing/applications';

/** One application. Its script is given the server's port, `framework`, `engine` and `options`. */
export interface Writer extends Pick<Written, 'framework' | 'engine' | 'imitated'> {
  script: 'write.php' | 'write.py' | 'write.rb' | 'write.cjs';
  options: string[];
}

const on =
  (script: Writer['script'], framework: string, engines: Writer['engine'][], imitated: string | null = null) =>
  (...options: string[]): Writer[] =>
    engines.map((engine) => ({ script, framework, engine, imitated, options }));

const both: Writer['engine'][] = ['memcached', 'redis'];
const django = on('write.py', 'django', both);
const laravel = on('write.php', 'laravel', both);
const laterLaravel = (engines: Writer['engine'][]) => on('write.php', 'laravel', engines, 'prefixes and tag entries');
const wordpress = on('write.php', 'wordpress', both, "the drop-in's key names");
const cakephp = on('write.php', 'cakephp', both, 'key names');

export const writers: Writer[] = [
  ...['', 'shop', 'example.com'].map((prefix) => django(prefix)),
  laravel('8', 'Laravel'),
  laravel('8', 'Acme'),
  laterLaravel(both)('10', 'Ten'),
  laterLaravel(['redis'])('11', 'Laravel'),
  laterLaravel(['redis'])('11', 'Eleven'),
  laterLaravel(both)('12', 'Acme Shop'),
  wordpress('wp_', ''),
  wordpress('wp_', 'example.org:'),
  wordpress('blog7_', ''),
  cakephp('blog_', 'md5'),
  cakephp('cake_', 'xxh128'),
  on('write.php', 'symfony', both)('kT3x-Qm9Zb', 'TagAwareAdapter'),
  on('write.php', 'symfony', ['redis'])('rtag', 'RedisTagAwareAdapter'),
  on('write.php', 'spring', ['redis'], 'key names and values')(),
  on('write.rb', 'rails', both)('store'),
  on('write.rb', 'sidekiq', ['redis'])(),
  on('write.py', 'celery', ['redis'])(),
  on('write.py', 'rq', ['redis'])(),
  on('write.cjs', 'bullmq', ['redis'])(),
  on('write.cjs', 'express-session', ['redis'])(),
].flat();
