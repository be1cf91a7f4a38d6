import type { Cell, Member, MemberPage } from '@/lib/model/members';

/** Equal for equal bytes, also where only their start was read. */
export const identityOf = (cell: Cell | null | undefined): string | undefined => cell?.base64 ?? cell?.digest;

const withValueOf = (member: Member, { members }: MemberPage) =>
  members.filter(({ value }) => identityOf(value) === identityOf(member.value));

/**
 * The member that was chosen on the page `then`, as the page `now` has it; null if it cannot be told. A list's element
 * is known by its value, since its index passes to another whenever the list shifts.
 */
export function followMember(member: Member, then: MemberPage, now: MemberPage): Member | null {
  if (now.type !== then.type) return null;
  const isNamesake = ({ name }: Member) => identityOf(name) === identityOf(member.name);
  // One that has left the page may still be in the key, and the server checks its value.
  if (now.type !== 'list') return now.members.find(isNamesake) ?? member;
  const equals = withValueOf(member, now);
  const isUnique = equals.length === 1 && withValueOf(member, then).length === 1;
  if (isUnique) return equals[0] ?? null;
  // Among equal values, only its place tells it apart, and that holds while nothing before it has changed.
  const before = then.members.slice(0, then.members.findIndex(isNamesake) + 1);
  const isInPlace = before.every(({ value }, at) => identityOf(value) === identityOf(now.members[at]?.value));
  return (isInPlace && equals.find(isNamesake)) || null;
}
