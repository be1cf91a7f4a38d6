import type { BlamedKey, Finding } from '@/lib/model/advice';
import type { EngineName } from '@/lib/model/cluster';
import type { NodeFacts } from './facts';

/** What a check found on one node. */
export interface Flaw extends Pick<Finding, 'severity' | 'effect' | 'advice' | 'fixes'> {
  evidence: string;
  fixableLive?: boolean;
  /** The only place for a key's name: a viewer reads all the rest. */
  keys?: BlamedKey[];
}

export interface Check {
  id: string;
  /** What is looked at. */
  subject: string;
  /** What is wrong, if it is. */
  title: string;
  /** Default: both. */
  engine?: EngineName;
  /** Default: every node. */
  appliesTo?(node: NodeFacts, all: NodeFacts[]): boolean;
  /** null when all is well. Pure; calls `cannotTell` or `need` where a fact is missing. */
  run(node: NodeFacts, all: NodeFacts[]): Flaw | null;
}

export const isPrimary = ({ role }: NodeFacts): boolean => role === 'primary';
export const holdsItems = ({ role }: NodeFacts): boolean => role !== 'proxy';
