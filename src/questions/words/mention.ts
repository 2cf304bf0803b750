import type { Table } from '../../catalog/table';
import type { Category } from '../grammar/categories';
import type { Phrase } from '../grammar/chart';
import { costOf, type Guess } from '../guesses';

/** A run of words with one way to take it, which is exact unless it has guesses. */
export interface Mention extends Phrase {
  /** The table whose column, value or rows it names. */
  owner?: Table;
  /** Whether it applies only to a question about its owner, and not to one about a table that points at it. */
  local?: boolean;
}

type Details = Partial<Pick<Mention, 'owner' | 'local' | 'cost'>> & { guesses?: Guess[] };

export function mention<T>(
  category: Category<T>,
  meaning: NoInfer<T>,
  [from, to]: [from: number, to: number],
  { guesses = [], cost = 0, ...details }: Details = {},
): Mention {
  return { category, meaning, from, to, guesses, cost: cost + costOf(guesses), ...details };
}

export const isA = <T>(category: Category<T>, one: Mention): one is Mention & Phrase<T> => one.category === category;
