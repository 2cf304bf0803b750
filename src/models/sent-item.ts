import type { Cell } from '../sql/types';

/** Something of the user's in a request. It is recorded as the request is put together, and is not itself sent. */
export type SentItem =
  | {
      kind: 'table';
      name: string;
      size: string;
      columns: { name: string; about: string }[];
      keys: string[];
      rows: Cell[][];
      /** Its size, and any other count of its rows that was given. */
      rowCounts?: number[];
    }
  | { kind: 'result'; name: string; columns: string[]; rows: Cell[][]; about: string[]; rowCounts?: number[] }
  | { kind: 'value' | 'note' | 'other'; text: string };
