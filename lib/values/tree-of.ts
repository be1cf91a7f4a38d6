import type { ValueTree } from '@/lib/model/value-tree';
import { MAX_DECODE_MS, workedMs } from './budget';
import type { InnerValues } from './inner-values';
import {
  type Container,
  childOf,
  isContainer,
  keyLabel,
  label,
  MAX_SHOWN_DEPTH,
  type Place,
  Seen,
  scalarText,
  sizeOf,
} from './shown';
import type { Value } from './value';

const MAX_TREE_NODES = 20_000;
export const MAX_TREE_CHILDREN = 5_000;
const MAX_TREE_CHARS = 2 ** 20;
const MAX_NODE_BYTES = 16 * 1024;

/** Built level by level, so that one large branch does not crowd out its neighbours. */
export function treeOf(root: Value, inner?: InnerValues): ValueTree {
  const seen = new Seen();
  const deadline = workedMs() + MAX_DECODE_MS;
  const pending: { node: ValueTree; value: Container; place: Place; depth: number; level: number }[] = [];
  let [nodes, chars] = [0, 0];
  let late = false;

  /** `level` counts the unwrapped strings around the value. */
  function nodeOf(value: Value, place: Place, depth: number, level: number): ValueTree {
    const earlier = seen.earlier(value, place);
    if (earlier) return { kind: 'reference', text: earlier };
    const node: ValueTree = { kind: value.kind };
    if ('type' in value && value.type) node.type = label(value.type);
    if (isContainer(value) || value.kind === 'string') node.size = sizeOf(value);
    if (isContainer(value)) {
      pending.push({ node, value, place, depth, level });
      return node;
    }
    const { text, cut, binary } = scalarText(value, MAX_NODE_BYTES);
    Object.assign(node, { text }, binary && { type: node.type ?? 'bytes' }, cut && { cut });
    const held = inner?.unwrap(value, level);
    if (!held) return node;
    const shown = nodeOf(held.value, place, depth, isContainer(held.value) ? level + 1 : Infinity);
    chars += (shown.type?.length ?? 0) + (shown.text?.length ?? 0);
    return { ...node, layers: held.layers, inner: shown };
  }

  const tree = nodeOf(root, null, 0, 0);
  for (const { node, value, place, depth, level } of pending) {
    const wanted = depth < MAX_SHOWN_DEPTH ? Math.min(sizeOf(value), MAX_TREE_CHILDREN) : 0;
    node.children = [];
    for (let at = 0; at < wanted && nodes < MAX_TREE_NODES - 1 && chars < MAX_TREE_CHARS && !late; at++) {
      const { key, note, value: held } = childOf(value, at);
      const child = nodeOf(held, { parent: place, key }, depth + 1, level);
      child.key = keyLabel(key);
      if (note) child.note = label(note);
      node.children.push(child);
      for (const text of [child.key, child.note, child.type, child.text]) chars += text?.length ?? 0;
      late = ++nodes % 4096 === 0 && workedMs() > deadline;
    }
    if (node.children.length < sizeOf(value)) node.cut = true;
  }
  return tree;
}
