<?php
// Prints what PHP and Symfony Cache store, as a JSON map of names to base64. write.py runs it.
require 'Symfony/Component/Cache/autoload.php';

use Symfony\Component\Cache\Adapter\{FilesystemAdapter, FilesystemTagAwareAdapter};
use Symfony\Component\Cache\Marshaller\{DefaultMarshaller, DeflateMarshaller};

$user = ['id' => 7, 'name' => 'Zoë', 'bio' => str_repeat('Walks in the hills. ', 20)];

// The file adapters share their marshallers with the Redis and memcached ones, and need no server.
function stored(string $adapter, $marshaller, callable $compute): string
{
    $folder = sys_get_temp_dir() . '/' . uniqid('encoders');
    $cache = new $adapter('', 0, $folder, $marshaller);
    $cache->get('user', $compute);
    $files = new RecursiveIteratorIterator(new RecursiveDirectoryIterator($folder, FilesystemIterator::SKIP_DOTS));
    $contents = file_get_contents(array_key_first(iterator_to_array($files)));
    exec('rm -r ' . escapeshellarg($folder));
    // A file has a line for the expiry and one for the key before the value.
    return explode("\n", $contents, 3)[2];
}

$computing = fn (array $tags) => function ($item) use ($user, $tags) {
    $item->expiresAt(new DateTime('2040-01-02T03:04:05Z'));
    if ($tags) $item->tag($tags);
    return $user;
};
$plain = new DefaultMarshaller(false);
$deflate = new DeflateMarshaller($plain);
$values = [
    'symfony-expiry' => stored(FilesystemAdapter::class, $plain, $computing([])),
    'symfony-deflate' => stored(FilesystemAdapter::class, $deflate, $computing([])),
    'symfony-tags' => stored(FilesystemTagAwareAdapter::class, $plain, $computing(['users', 'team-3'])),
    'symfony-tags-deflate' => stored(FilesystemTagAwareAdapter::class, $deflate, $computing(['users', 'team-3'])),
];

session_start(['serialize_handler' => 'php_binary', 'save_path' => sys_get_temp_dir(), 'use_cookies' => 0]);
$_SESSION = ['logged_in' => true, 'user' => $user];
$values['php-binary-session'] = session_encode();
session_destroy();

echo json_encode(array_map('base64_encode', $values));
