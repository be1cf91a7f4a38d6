import { z } from 'zod';
import { Inside } from './inside';
import { KeyMeaning } from './key-layout';
import { Key, KeyQuery } from './keys';
import { Guessed, LayerName } from './layers';
import { Figure } from './metrics';
import { RailsEntry } from './rails-entry';
import { ValueTree } from './value-tree';

export const ValueQuery = KeyQuery.extend({
  as: LayerName.optional().describe('Reads the outermost layer as this, whatever the flags and bytes suggest'),
  inside: Inside.optional(),
});
export type ValueQuery = z.infer<typeof ValueQuery>;

export const ShownValue = z.object({
  layers: z.array(LayerName).describe('Encodings, outermost first'),
  guessed: Guessed,
  text: z.string().describe('The decoded value as a person would copy it'),
  truncated: z.boolean().describe('`text` is only a part of the value'),
  bytes: Figure.describe('The stored length'),
  decodedBytes: Figure.describe('The length once decompressed; null if it is not compressed, or was cut short'),
  problem: z.string().nullable().describe('Why decoding stopped'),
  storedText: z
    .string()
    .nullable()
    .describe('Every stored byte, if they are plain text, a number or JSON of at most 1 MiB'),
  tree: ValueTree.nullable().describe('null unless the value has a structure'),
  unwrapped: z
    .object({ text: z.string(), truncated: z.boolean() })
    .optional()
    .describe('As `text`, but with what the unwrapped strings of `tree` hold in their place'),
  rails: RailsEntry.optional().describe('What a Rails entry says of itself, whatever the TTL'),
  path: z.array(z.string()).optional().describe('With `inside`: the keys on the way to this string'),
  image: z.string().nullable().describe('A data URL, for a raster image'),
  hex: z
    .object({ stored: z.base64(), decoded: z.base64().nullable() })
    .describe('The first 64 KiB in base64, as stored and once decompressed'),
});
export type ShownValue = z.infer<typeof ShownValue>;

export const KeyDetail = Key.extend({
  wholeName: z.string().optional().describe('Where `name` is clipped'),
  flags: Figure,
  version: z.string().nullable().describe('Changes when the value does'),
  nodes: z.array(z.string()).describe('Every node that holds the key'),
  value: ShownValue,
  notShown: z.string().optional().describe("Why `value` is empty, for a module's type that was not read"),
  hyperLogLog: z.object({ count: z.number().describe('What PFCOUNT would answer') }).optional(),
  bits: z
    .object({
      set: z.number(),
      countedBytes: z.number().describe('Less than `value.bytes` if only the start was counted'),
      first: z.array(z.number()).describe('Up to 100 offsets, as GETBIT takes them, from the part that was read'),
    })
    .optional()
    .describe('For a Redis string in no known format, which may be a bitmap'),
  meaning: KeyMeaning.nullable().describe('What the key is to the framework that wrote it'),
});
export type KeyDetail = z.infer<typeof KeyDetail>;
