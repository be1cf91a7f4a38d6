<?php

use Illuminate\Cache;
use Illuminate\Support\Str;
use Symfony\Component\Cache\Adapter;

error_reporting(E_ALL & ~E_DEPRECATED);
[, $port, $framework, $engine] = $argv;
if ($engine === 'redis') {
    $client = new Redis();
    $client->connect('127.0.0.1', (int) $port);
} else {
    $client = new Memcached();
    $client->addServer('127.0.0.1', (int) $port);
}

/** Stores a value as PHP's cache engines do: Redis is given numbers as they are, and all else serialized. */
function put(string $key, $value, int $ttl = 0): void
{
    global $client;
    if ($client instanceof Memcached) $client->set($key, $value, $ttl);
    else $client->set($key, is_int($value) ? $value : serialize($value), $ttl ? ['ex' => $ttl] : []);
}

function write_laravel(string $version, string $name): void
{
    global $client, $engine, $port;
    require 'Illuminate/autoload.php';
    $slug = Str::slug($name, $version === '12' ? '-' : '_');
    // As each version's skeleton has them. The .env of 11 empties the cache's prefix.
    [$connectionPrefix, $prefix] = [
        '8' => ["{$slug}_database_", "{$slug}_cache"],
        '10' => ["{$slug}_database_", "{$slug}_cache_"],
        '11' => ["{$slug}_database_", ''],
        '12' => ["$slug-database-", "$slug-cache-"],
    ][$version];
    $app = new Illuminate\Container\Container();
    $redis = new Illuminate\Redis\RedisManager($app, 'phpredis', [
        'options' => ['prefix' => $connectionPrefix],
        'default' => ['host' => '127.0.0.1', 'port' => (int) $port],
    ]);
    $store = $engine === 'redis' ? new Cache\RedisStore($redis, $prefix) : new Cache\MemcachedStore($client, $prefix);
    // From 11 on, a store adds no colon.
    if ($version >= 11) (fn () => $this->prefix = $prefix)->call($store);

    $cache = new Cache\Repository($store);
    $cache->put('user:1', ['name' => 'Zoë'], 3600);
    $cache->forever('settings', ['theme' => 'dark']);
    $cache->forever('visits', 7);
    if ($version >= 10 && $engine === 'redis') {
        $item = sha1('tag:user:7:entries') . ':profile';
        $cache->put($item, ['name' => 'Zoë'], 3600);
        $redis->connection()->zadd($store->getPrefix() . 'tag:user:7:entries', time() + 3600, $item);
    } else {
        $cache->tags(['user:7'])->put('profile', ['name' => 'Zoë'], 3600);
    }
    (new Cache\RateLimiter($cache))->hit(md5('api127.0.0.1'), 3600);
    $store->lock('import-lock', 3600)->get();
    $session = new Illuminate\Session\Store('session', new Illuminate\Session\CacheBasedSessionHandler($cache, 120));
    $session->start();
    $session->put('user', 'Zoë');
    $session->save();
    if ($engine !== 'redis') return;
    $queue = new Illuminate\Queue\RedisQueue($redis);
    $queue->setContainer($app);
    foreach ([1, 2, 3] as $order) $queue->push('SendReceipt', ['order' => $order]);
    $queue->later(3600, 'Remind', ['order' => 7]);
}

function write_symfony(string $namespace, string $adapter): void
{
    global $client, $engine;
    require 'Symfony/Component/Cache/autoload.php';
    $plain = $engine === 'redis' ? Adapter\RedisAdapter::class : Adapter\MemcachedAdapter::class;
    $pool = $adapter === 'TagAwareAdapter'
        ? new Adapter\TagAwareAdapter(new $plain($client, $namespace))
        : new Adapter\RedisTagAwareAdapter($client, $namespace);
    $pool->get('product.7', function ($item) {
        $item->tag('products')->expiresAfter(3600);
        return ['name' => 'Thé'];
    });
    $pool->save($pool->getItem('greeting')->set('héllo'));
    $pool->invalidateTags(['prices']);
}

function write_wordpress(string $tablePrefix, string $salt): void
{
    global $engine, $wp_object_cache;
    define('ABSPATH', dirname(stream_resolve_include_path('wordpress/wp-load.php')) . '/');
    define('WPINC', 'wp-includes');
    foreach (['load', 'plugin', 'functions', 'formatting', 'cache', 'post', 'user'] as $file) {
        require_once ABSPATH . WPINC . "/$file.php";
    }
    wp_cache_init();
    wp_using_ext_object_cache(true);
    $posts = [(object) ['ID' => 7, 'post_title' => 'Héllo', 'filter' => 'raw']];
    update_post_cache($posts);
    update_user_caches((object) ['ID' => 1, 'user_login' => 'zoe', 'user_nicename' => 'zoe', 'user_email' => 'zoe@example.org']);
    wp_cache_get_last_changed('posts');
    wp_cache_add('alloptions', ['blogname' => 'Blog'], 'options');
    set_transient('feed', ['Héllo']);
    set_site_transient('update_core', ['checked' => 1]);

    // Automattic's drop-in for memcached has one flush number for the site and one for the global groups.
    $globalGroups = ['users', 'userlogins', 'useremail', 'userslugs', 'site-transient'];
    $numbers = ['WP_Object_Cache' => (int) (microtime(true) * 1e6), 'WP_Object_Cache_global' => (int) (microtime(true) * 1e6) + 90];
    $start = $salt === '' ? '' : "$salt:";
    foreach ($wp_object_cache->cache as $group => $items) {
        $number = $numbers[in_array($group, $globalGroups) ? 'WP_Object_Cache_global' : 'WP_Object_Cache'];
        $head = $engine === 'redis' ? $salt . trim($tablePrefix, '_') : "$start$number:$tablePrefix";
        foreach ($items as $key => $value) put("$head:$group:$key", $value);
    }
    if ($engine === 'redis') return;
    foreach ($numbers as $group => $number) put("{$start}_:$tablePrefix:$group:flush_number_v4", $number);
}

function write_cakephp(string $prefix, string $algorithm): void
{
    put("{$prefix}comment", 1);
    put("{$prefix}post", 3);
    foreach (['latest', 'archive_2024'] as $key) put($prefix . hash($algorithm, 'comment1_post3') . $key, [7, 8], 3600);
}

function write_spring(): void
{
    global $client;
    foreach (['users::1' => 'Zoe', 'users::2' => 'Ann', 'bookTitles::SimpleKey []' => 'Emma'] as $key => $text) {
        $client->set($key, "\xac\xed\x00\x05t" . pack('n', strlen($text)) . $text);
    }
}

("write_$framework")(...array_slice($argv, 4));
