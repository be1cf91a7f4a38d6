import { countOf } from '@/lib/model/units';
import type { ValueTree } from '@/lib/model/value-tree';
import { layerTitles } from './layer-titles';
import { shownOf } from './tree-rows';
import classes from './value-tree.module.css';

/** More than a row has room for; the whole text is shown for the chosen row. */
const ROW_CHARACTERS = 200;
const PARTS: Partial<Record<ValueTree['kind'], string>> = { list: 'item', map: 'key', object: 'field' };

export const scalarText = ({ kind, text }: ValueTree): string => text ?? (kind === 'null' ? 'null' : '');

export function TreeNodeLabel({ node }: { node: ValueTree }) {
  const { key, note, layers } = node;
  const { kind, type, size, cut, children } = shownOf(node);
  const part = PARTS[kind];
  const text = scalarText(shownOf(node)).slice(0, ROW_CHARACTERS);
  return (
    <span className={classes.label}>
      {key !== undefined && <span className={classes.key}>{key.slice(0, ROW_CHARACTERS)}: </span>}
      {layers && (
        <>
          <span className={classes.unwrapped}>
            Unwrapped: {layers.map((layer) => layerTitles[layer]).join(' → ')}
          </span>{' '}
        </>
      )}
      {part ? (
        <>
          {type && <b>{type} </b>}
          <span className={classes.aside}>
            {countOf(size ?? children?.length ?? 0, part)}
            {cut && ', not all shown'}
          </span>
        </>
      ) : (
        <>
          <span data-kind={kind}>
            {kind === 'string' ? `"${text}"` : kind === 'reference' ? `same as ${text}` : text}
          </span>
          {type && <span className={classes.aside}> {type}</span>}
        </>
      )}
      {note && <span className={classes.aside}> ({note})</span>}
    </span>
  );
}
