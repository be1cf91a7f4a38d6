// The made-up outdoor shop whose data the demo caches. The same id always gives the same record.
import { png } from './encoders/png';
import { type Random, seeded } from './random';

const STYLES = ['Alpine', 'Coastal', 'Ultralight', 'Merino', 'Canvas', 'Insulated', 'Packable', 'Trail'];
const GOODS = ['jacket', 'backpack', 'tent', 'boots', 'flask', 'lantern', 'stove', 'hammock', 'gloves', 'kayak'];
const COLOURS = ['moss', 'slate', 'ochre', 'navy', 'crème', 'rust'];
const SENTENCES = [
  'Made for long days outside.',
  'Folds into its own pocket.',
  'Taped seams keep the rain out.',
  'Comes with a repair kit and a five-year guarantee.',
  'Recycled fabric, dyed without fluorocarbons.',
  'Tested from -20 °C to 40 °C.',
];

export const LOCALES = ['en-GB', 'en-US', 'de-DE', 'fr-FR', 'ja-JP'];

export const productId = (rank: number) => 10_000 + rank;
export const userId = (rank: number) => 200_000 + rank * 7;
export const token = (rank: number, length: number) => seeded(rank).hex(length);
export const slug = (rank: number) =>
  `${STYLES[rank % STYLES.length]}-${GOODS[(rank >> 3) % GOODS.length]}`.toLowerCase();

const title = (rank: number) => `${STYLES[rank % STYLES.length]} ${GOODS[(rank >> 3) % GOODS.length]}`;
const price = (rank: number) => seeded(rank).between(9, 480) + 0.95;

export const prose = (random: Random, sentences: number) =>
  Array.from({ length: sentences }, () => random.pick(SENTENCES)).join(' ');

export function product(rank: number) {
  const random = seeded(rank);
  return {
    id: productId(rank),
    title: title(rank),
    price: { amount: price(rank), currency: 'EUR' },
    rating: random.between(28, 50) / 10,
    description: prose(random, 2 + random.zipf(30)),
    variants: Array.from({ length: 1 + random.zipf(12) }, () => ({
      sku: random.hex(8).toUpperCase(),
      colour: random.pick(COLOURS),
      inStock: random.chance(0.85),
    })),
  };
}

export function profile(rank: number) {
  const random = seeded(rank);
  return {
    id: userId(rank),
    email: `customer${userId(rank)}@example.com`,
    locale: random.pick(LOCALES),
    tier: random.pick(['basic', 'basic', 'plus', 'pro']),
    newsletter: random.chance(0.4),
    recentlyViewed: Array.from({ length: random.zipf(30) }, () => productId(random.zipf(9000))),
  };
}

export function searchResults(rank: number) {
  const random = seeded(rank);
  const hits = Array.from({ length: random.between(3, 40) }, () => random.below(9000));
  return {
    query: title(rank).toLowerCase(),
    tookMs: random.between(8, 240),
    hits: hits.map((hit) => ({ id: productId(hit), title: title(hit), price: price(hit) })),
  };
}

export function orders(rank: number) {
  const random = seeded(rank);
  const line = (item: number) => ({ product: productId(item), title: title(item), price: price(item) });
  return Array.from({ length: random.between(4, 16) }, () => ({
    number: `A-${random.between(100_000, 999_999)}`,
    status: random.pick(['delivered', 'delivered', 'shipped', 'returned']),
    coupon: random.chance(0.2) ? 'SPRING10' : null,
    lines: Array.from({ length: random.between(1, 4) }, () => line(random.zipf(2000))),
  }));
}

export function reviews(rank: number) {
  const random = seeded(rank);
  return Array.from({ length: random.between(3, 20) }, () => ({
    user: userId(random.below(9000)),
    stars: random.between(2, 5),
    text: prose(random, 3),
  }));
}

/** A mirrored pattern of 5 by 5 squares, for a customer with no photo. */
export function avatar(rank: number): Buffer {
  const random = seeded(rank);
  const squares = random.below(2 ** 15);
  const palette = ['eef0e8', random.pick(['5b7553', '4a5d78', 'c98a2b', 'a8502f'])];
  return png(80, palette, (x, y) => (squares >> (3 * (y >> 4) + Math.abs((x >> 4) - 2))) & 1);
}

/** A list of products in HTML of exactly `bytes` bytes, since its size decides the slab class. */
export function html(rank: number, bytes: number): string {
  const tail = '</ul>\n';
  let text = `<ul class="products" data-list="${slug(rank)}">\n`;
  for (let item = rank; ; item += 13) {
    const row = `  <li><a href="/p/${productId(item)}">${title(item)}</a> <b>&euro;${price(item)}</b></li>\n`;
    if (text.length + row.length + tail.length > bytes) return `${text}${tail}`.padEnd(bytes);
    text += row;
  }
}
