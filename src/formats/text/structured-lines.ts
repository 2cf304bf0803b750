import type { ReadTable } from '../read-types';
import { commonest } from '../table/rows';

const MOSTLY = 0.7;
/** Lines of one length are fields at fixed places, if they are longer than an id is. */
const FIXED_FROM = 40;

const SIGNS: RegExp[] = [
  // A tag and its value, as in `:61:…`, `<NAME>…`, `DTSTART:…` and `key=…`.
  /^\s*(:\w{1,4}:|<\/?[\w.]+>|[A-Z][A-Z\d_-]+[:;]|[\w.]+ ?=)/,
  // A log's line: a time near its start, then more.
  /^.{0,50}\d:\d\d:\d\d\S*\s+\S/,
  // Several numbers that stand alone among few words.
  /^(?:\S+\s+){0,4}[-+]?\d[\d.,/:-]*\s+(?:\S+\s+){0,4}[-+]?\d[\d.,/:-]*\s*$/,
];

/** Whether a table is one column of text whose lines evidently have parts. */
export function isOfStructuredLines({ data, sample }: ReadTable): boolean {
  if (data.kind !== 'columns' || data.columns.length !== 1 || data.columns[0]?.type !== 'VARCHAR') return false;
  const lines = sample.flatMap(([cell]) => cell ?? []).filter((line) => !/^https?:\S+$/.test(line));
  const holds = (test: (line: string) => boolean) => lines.filter(test).length >= Math.max(2, lines.length * MOSTLY);
  const isEven = (countIn: (line: string) => number, least: number) => {
    const usual = commonest(lines.map(countIn));
    return usual >= least && holds((line) => countIn(line) === usual);
  };
  return (
    SIGNS.some((sign) => holds((line) => sign.test(line))) ||
    [...'\t;|~^¦§\x1f'].some((mark) => isEven((line) => line.split(mark).length, 2)) ||
    [/,(?! )/, /:/, /#/, /\*/].some((mark) => isEven((line) => line.split(mark).length, 3)) ||
    isEven((line) => line.length, FIXED_FROM)
  );
}
