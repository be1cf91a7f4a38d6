import type { Cell, MemberPage } from '@/lib/model/members';
import { MAX_DECODE_MS } from '@/lib/values/budget';
import { decodeValue } from '@/lib/values/decode';
import { textOf } from '@/lib/values/text-of';

const MAX_CELL_CHARS = 8192;
const READ_AS_STORED = ['text', 'json', 'binary'];

function decodeCell(cell: Cell): Cell {
  if (cell.base64 === null) return cell;
  const decoded = decodeValue(Buffer.from(cell.base64, 'base64'));
  const { layers, guessed } = decoded;
  if (READ_AS_STORED.includes(layers.join())) return cell;
  return { ...cell, decoded: { layers, guessed, ...textOf(decoded, MAX_CELL_CHARS) } };
}

/** Once a page has had the time that one value gets, its other members stay as stored. */
export function decodeMembers(page: MemberPage): MemberPage {
  const deadline = performance.now() + MAX_DECODE_MS;
  const decode = (cell: Cell) => (performance.now() < deadline ? decodeCell(cell) : cell);
  const part = page.type === 'set' || page.type === 'zset' ? 'name' : 'value';
  const members = page.members.map((member) => {
    const { fields, [part]: cell } = member;
    if (fields) return { ...member, fields: fields.map(({ name, value }) => ({ name, value: decode(value) })) };
    return cell ? { ...member, [part]: decode(cell) } : member;
  });
  return { ...page, members };
}
