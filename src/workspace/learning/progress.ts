import { createStore } from 'zustand/vanilla';
import type { Task, Verdict } from '../../learn/judge/task';
import type { ConceptUse } from '../../learn/practice-tasks';
import type { Store } from '../../storage/store';

/** Something that the learner is trying to write on their own tables. */
export interface Challenge extends Task {
  /** The result to match, or the concept that is being practised. */
  resultId?: string;
  concept?: string;
  startedAt?: number;
  /** 1 gives the concepts, 2 a skeleton, 3 the answer. */
  hints: number;
  verdict?: Verdict;
  wasSolved?: boolean;
}

export const LEVELS = ['', 'Seen', 'Used', 'Unaided'] as const;
const [SEEN, USED, UNAIDED] = [1, 2, 3];

const fresh = () => ({
  /** Whether each answer's SQL stays hidden until the learner has tried. */
  tryFirst: false,
  challenge: undefined as Challenge | undefined,
  /** The exercises solved in format version 1, by number. */
  solved: [] as number[],
  /** What has been done on each exercise of the course, by its id. */
  exercises: {} as Record<string, { draft?: string; hints?: number; isSolved?: boolean }>,
  /** The lesson that is open, and its exercise if any. With neither, the playground is. */
  page: { lesson: 0 } as { lesson?: number; exercise?: string },
  playgroundDraft: '',
  /** How far each concept has come, as a place in LEVELS. */
  concepts: {} as Record<string, number>,
  uses: {} as Record<string, ConceptUse>,
  /** How many exercises have been made from the user's tables, and the concept of the last. */
  practised: { count: 0 } as { count: number; concept?: string; skipped?: string[] },
});

export type Learning = ReturnType<typeof fresh>;

/** Whether a result's SQL is being kept from the learner. */
export const hides = ({ challenge }: Pick<Learning, 'challenge'>, resultId: string | undefined) =>
  challenge !== undefined &&
  resultId !== undefined &&
  challenge.resultId === resultId &&
  challenge.hints < 3 &&
  !challenge.verdict?.right;

export const isSolved = ({ exercises, solved }: Learning, { id, formerly = -1 }: { id: string; formerly?: number }) =>
  Boolean(exercises[id]?.isSolved) || solved.includes(formerly);

const conceptsIn = async (sql: string) => (await import('../../learn/concepts')).conceptsIn(sql);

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

  update(change: Partial<Learning>): void {
    this.state.setState(change);
    this.store.write(['state', 'learning', this.state.getState()]);
  }

  /** Credits the concepts in a query that nobody judged. Those whose text is as Quern gave it were seen, and the rest used. */
  async credit(sql: string, given = ''): Promise<void> {
    const before = await conceptsIn(given);
    for (const [name, text] of await conceptsIn(sql))
      if (before.get(name) === text) this.note(name, SEEN);
      else this.note(name, USED, { usedAt: Date.now() });
  }

  /** Credits a judged attempt. Only a right one that needed no hint counts as unaided. `topic` is the concept that the task is about. */
  async creditAttempt(attempt: string, solution: string, right: boolean, hints: number, topic?: string): Promise<void> {
    const [used, wanted] = [await conceptsIn(attempt), await conceptsIn(solution)];
    if (right)
      for (const name of used.keys())
        this.note(name, hints ? USED : UNAIDED, { usedAt: Date.now(), ...(!hints && { missed: false }) });
    const main = topic ?? [...wanted.keys()].at(-1);
    // Another way to the right rows settles the concept too.
    if (main) this.note(main, 0, { missed: !right || hints > 0, ...(right && { usedAt: Date.now() }) });
  }

  private note(name: string, level: number, use?: ConceptUse): void {
    const { concepts, uses } = this.state.getState();
    if (!use && level <= (concepts[name] ?? 0)) return;
    this.update({
      concepts: { ...concepts, [name]: Math.max(concepts[name] ?? 0, level) },
      uses: { ...uses, [name]: { ...uses[name], ...use } },
    });
  }
}
