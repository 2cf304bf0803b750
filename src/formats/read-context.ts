import type { Cell } from '../sql/types';
import type { ReadOptions } from './read-types';
import type { Splitters } from './text/split-file';

export interface ReadContext {
  locale: string;
  /** Options by part. */
  options: Record<string, ReadOptions>;
  /** Reads this part alone. */
  only?: string;
  /** Asks for a picture of each table's page. */
  pictured?: boolean;
  progress(fraction: number): void;
  /** The first rows as they stand in the file, long before the whole is typed. */
  glimpse(names: string[], rows: Cell[][]): void;

  download(url: string): Promise<ArrayBuffer>;
  splitters?: Splitters;
}
