import { createStore } from 'zustand/vanilla';
import type { ResultComparison } from '../../analysis/compare-results';
import type { Result } from '../../catalog/table';
import { store } from '../workspace';

/** Something that the learner is trying to write. */
export interface Challenge {
  task: string;
  solution: string;
  /** The result to match; for an exercise, its place in the course. */
  resultId?: string;
  exercise?: number;
  ordered: boolean;
  /** 1 gives the concepts, 2 a skeleton, 3 the answer. */
  hints: number;
  verdict?: { right: boolean; wrongOrder: boolean; comparison: ResultComparison };
}

export const LEVELS = ['', 'Seen', 'Edited', 'Unaided'] as const;

const fresh = () => ({
  /** Whether each answer's SQL stays hidden until the learner has tried. */
  tryFirst: false,
  challenge: undefined as Challenge | undefined,
  solved: [] as number[],
  /** How far each concept has come, as a place in LEVELS. */
  concepts: {} as Record<string, number>,
});

export const learning = createStore(fresh);

export async function openLearning(): Promise<void> {
  learning.setState({ ...fresh(), ...(await store.get<object>('state', 'learning')) }, true);
}

export function updateLearning(change: Partial<ReturnType<typeof fresh>>): void {
  learning.setState(change);
  store.write(['state', 'learning', learning.getState()]);
}

/** Whether a result's SQL is being kept from the learner. */
export const hides = ({ challenge }: Pick<ReturnType<typeof fresh>, 'challenge'>, resultId: string | undefined) =>
  challenge !== undefined &&
  resultId !== undefined &&
  challenge.resultId === resultId &&
  challenge.hints < 3 &&
  !challenge.verdict?.right;

/**
 * Credits the concepts in a query. Those whose text is as Quern gave it were seen; those changed from it were edited;
 * and with nothing given, they were written unaided.
 */
export async function credit({ origin: { sql } }: Result, given?: string): Promise<void> {
  const { conceptsIn } = await import('../../learn/concepts');
  const before = given === undefined ? undefined : conceptsIn(given);
  const concepts = { ...learning.getState().concepts };
  for (const [name, text] of conceptsIn(sql))
    concepts[name] = Math.max(concepts[name] ?? 0, !before ? 3 : before.get(name) === text ? 1 : 2);
  if (JSON.stringify(concepts) !== JSON.stringify(learning.getState().concepts)) updateLearning({ concepts });
}
