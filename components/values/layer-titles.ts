import type { LayerName } from '@/lib/model/layers';

export const layerTitles: Record<LayerName, string> = {
  zlib: 'zlib',
  gzip: 'gzip',
  fastlz: 'FastLZ',
  lzf: 'LZF',
  lz4: 'LZ4',
  zstd: 'zstd',
  brotli: 'Brotli',
  rails: 'Rails entry',
  json: 'JSON',
  'php-serialize': 'PHP serialize',
  'php-session': 'PHP session',
  igbinary: 'igbinary',
  msgpack: 'MessagePack',
  pickle: 'pickle',
  marshal: 'Ruby Marshal',
  java: 'Java serialization',
  text: 'Text',
  integer: 'Integer',
  float: 'Float',
  boolean: 'Boolean',
  png: 'PNG',
  jpeg: 'JPEG',
  gif: 'GIF',
  webp: 'WebP',
  binary: 'Binary',
};

export const formatLayers = (layers: LayerName[]): string => layers.map((layer) => layerTitles[layer]).join(' → ');
