import { createStore } from 'zustand/vanilla';
import type { Result } from '../../catalog/table';
import type { Verdict } from '../../learn/judge';
import type { Store } from '../../storage/store';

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
  verdict?: Verdict;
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

/** Whether a result's SQL is being kept from the learner. */
export const hides = ({ challenge }: Pick<ReturnType<typeof fresh>, 'challenge'>, resultId: string | undefined) =>
  challenge !== undefined &&
  resultId !== undefined &&
  challenge.resultId === resultId &&
  challenge.hints < 3 &&
  !challenge.verdict?.right;

/** What the learner has met and solved, and what they are trying now. */
export class Progress {
  readonly state = createStore(fresh);

  constructor(private readonly store: Store) {}

  get challenge(): Challenge | undefined {
    return this.state.getState().challenge;
  }

  async open(): Promise<void> {
    this.state.setState({ ...fresh(), ...(await this.store.get<object>('state', 'learning')) }, true);
  }

  update(change: Partial<ReturnType<typeof fresh>>): void {
    this.state.setState(change);
    this.store.write(['state', 'learning', this.state.getState()]);
  }

  /**
   * Credits the concepts in a query. Those whose text is as Quern gave it were seen; those changed from it were edited;
   * and with nothing given, they were written unaided.
   */
  async credit({ origin: { sql } }: Result, given?: string): Promise<void> {
    const { conceptsIn } = await import('../../learn/concepts');
    const before = given === undefined ? undefined : conceptsIn(given);
    const levelOf = (name: string, text: string) => {
      if (!before) return 3;
      return before.get(name) === text ? 1 : 2;
    };
    const known = this.state.getState().concepts;
    const concepts = { ...known };
    for (const [name, text] of conceptsIn(sql)) concepts[name] = Math.max(concepts[name] ?? 0, levelOf(name, text));
    if (JSON.stringify(concepts) !== JSON.stringify(known)) this.update({ concepts });
  }
}
