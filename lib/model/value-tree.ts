import { z } from 'zod';
import { LayerName } from './layers';

/** A decoded value as the viewer shows it: finite, and without cycles. */
export const ValueTree = z.object({
  kind: z.enum(['null', 'boolean', 'number', 'string', 'name', 'list', 'map', 'object', 'reference']),
  key: z.string().optional().describe('Its index, key or field in its parent'),
  note: z.string().optional().describe("A field's visibility"),
  type: z.string().optional().describe('Its class, or its kind of list, map or name'),
  text: z.string().optional().describe("A scalar's text; for a reference, the path of what it points to"),
  size: z.number().optional().describe("A string's bytes or a container's children, before any cut"),
  cut: z.boolean().optional().describe('Some text or children are left out'),
  layers: z.array(LayerName).optional().describe('For a string that was unwrapped: its encodings, outermost first'),
  get inner() {
    return ValueTree.optional().describe('What such a string holds');
  },
  get children() {
    return z.array(ValueTree).optional();
  },
});
export type ValueTree = z.infer<typeof ValueTree>;
