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
    }
  | { kind: 'result'; name: string; columns: string[]; rows: Cell[][]; about: string[] }
  | { kind: 'value' | 'note' | 'other'; text: string };
