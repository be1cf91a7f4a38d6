import { IMAGES, type ImageName } from '@/lib/model/layers';

/** Over the first bytes in hex. SVG is left out on purpose: it can hold scripts, so it stays text. */
const SIGNATURES: Record<ImageName, RegExp> = {
  png: /^89504e470d0a1a0a/,
  jpeg: /^ffd8ff[c-f]/,
  gif: /^474946383[79]61/,
  webp: /^52494646.{8}57454250/,
};

export function imageOf(bytes: Buffer): ImageName | undefined {
  const start = bytes.toString('hex', 0, 12);
  return IMAGES.find((name) => SIGNATURES[name].test(start));
}
