import { chartColumns } from '../analysis/charts/column-parts';
import { figuresIn, type StatedNumber } from '../analysis/checks/figures';
import type { Result, Table } from '../catalog/table';
import type { Cell } from '../sql/types';
import { spokenNumber } from '../text/units';
import { counted, inWords, listed } from '../text/wording';
import type { ItemRun, ReportFilter, Words } from './report';

export const COMPARED_ROWS = 2000;

export interface RowsSeen {
  result: Result;
  rows: Cell[][];
}

/** How a query's rows differ from its last, in a sentence, and its single figures as they were. */
export function whatChanged(tables: Table[], before: RowsSeen, now: RowsSeen): Pick<ItemRun, 'change' | 'earlier'> {
  const counts = `${counted(before.result.rowCount, 'row')} → ${counted(now.result.rowCount, 'row')}.`;
  if (
    JSON.stringify(before.result.columns.map(({ name }) => name)) !==
    JSON.stringify(now.result.columns.map(({ name }) => name))
  )
    return { change: 'Its columns changed.' };
  if (Math.max(before.result.rowCount, now.result.rowCount) > COMPARED_ROWS) return { change: counts };
  const columns = chartColumns(tables, now.result).map((column, i) => ({ ...column, i }));
  const measures = columns.filter(({ part }) => part === 'measure');
  const textsOf = ({ rows }: RowsSeen) =>
    rows
      .map((row) => JSON.stringify(row))
      .sort()
      .join();
  if (textsOf(before) === textsOf(now)) return { change: 'No change.' };

  const isOne = before.rows.length === 1 && now.rows.length === 1;
  const figures = measures
    .filter(({ addsUp }) => isOne || addsUp)
    .slice(0, 3)
    .flatMap(({ name, type, unit, i }) => {
      const spoken = (figure: number) => spokenNumber(type.endsWith(',2)') ? figure.toFixed(2) : figure, unit);
      const [was, is] = [before, now].map(
        ({ rows }) => +rows.reduce((sum, row) => sum + Number(row[i]), 0).toPrecision(14),
      ) as [number, number];
      return was === is ? [] : `${inWords(name)}${isOne ? '' : ', all rows'}: ${spoken(was)} → ${spoken(is)}.`;
    });
  if (isOne) {
    const earlier = measures.flatMap(({ name, i }) =>
      before.rows[0]![i] === null ? [] : [[name, Number(before.rows[0]![i])] as const],
    );
    return { change: figures.join(' ') || 'Its row changed.', earlier: Object.fromEntries(earlier) };
  }
  const byKey = ({ rows }: RowsSeen) =>
    Map.groupBy(rows, (row) => JSON.stringify(row.filter((_, i) => columns[i]!.part !== 'measure')));
  const [old, fresh] = [byKey(before), byKey(now)];
  const countOf = (keys: string[], rows: typeof old) => keys.flatMap((key) => rows.get(key)!).length;
  const parts: [number, string][] = [
    [
      countOf(
        [...fresh.keys()].filter((key) => !old.has(key)),
        fresh,
      ),
      'new',
    ],
    [
      countOf(
        [...fresh.keys()].filter((key) => old.has(key) && String(old.get(key)) !== String(fresh.get(key))),
        fresh,
      ),
      'changed',
    ],
    [
      countOf(
        [...old.keys()].filter((key) => !fresh.has(key)),
        old,
      ),
      'gone',
    ],
  ];
  const rows = parts.filter(([count]) => count).map(([count, what]) => `${counted(count, 'row')} ${what}`);
  return { change: [rows.length ? `${listed(rows)}.` : counts, ...figures].join(' ') };
}

/** Words, with a note of their figures that match no cell, if the data is not what they were written on. */
export function checkedWords(words: Words, data: string, rows: Cell[][]): Words {
  const values = rows
    .flat()
    .flatMap((cell) => (cell !== null && cell.trim() && Number.isFinite(Number(cell)) ? Math.abs(Number(cell)) : []));
  const isThere = ({ ranges, scale, percent, digits }: StatedNumber) =>
    /^(19|20)\d\d$/.test(digits) ||
    values.some((value) =>
      ranges.some(([low, high]) =>
        [value / scale, ...(percent ? [value * 100] : [])].some((one) => one >= low && one <= high),
      ),
    );
  const old = words.fitted === data ? [] : figuresIn(words.text).filter((figure) => !isThere(figure));
  return { ...words, oldFigures: [...new Set(old.map(({ text }) => text))] };
}

/** Names the rows that some results were made from, and the filters on them. */
export const dataBehind = (results: Result[], filters: ReportFilter[]) =>
  JSON.stringify([
    [...new Set(results.flatMap(({ lineage }) => lineage.roots.map(({ dataId }) => dataId)))].sort(),
    filters,
  ]);
