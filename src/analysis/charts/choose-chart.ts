import type { Chart } from '../../catalog/chart';
import { kindOf, type Column } from '../../sql/types';
import { quoted } from '../../text/wording';
import { wordsOf } from '../../text/words';

interface Shape {
  columns: Column[];
  rowCount: number;
}

const lastWord = ({ name }: Column) => wordsOf(name).at(-1) ?? '';
const isPeriod = (column: Column) =>
  kindOf(column.type) === 'date' || /^(year|quarter|month|week|day|hour|date|period)$/.test(lastWord(column));
const isMeasure = (column: Column) =>
  kindOf(column.type) === 'number' && !isPeriod(column) && !/^(id|code|key|zip|rank)$/.test(lastWord(column));

/** Why a chart cannot be drawn from these rows, if it cannot. */
export function chartProblem({ kind, x, y, series }: Chart, { columns, rowCount }: Shape): string | undefined {
  const typeOf = (name: string) => columns.find((column) => column.name === name)?.type;
  const missing = [x, ...y, series].find((name) => name !== undefined && !typeOf(name));
  if (missing !== undefined) return `There is no column ${quoted(missing)}.`;
  const notNumber = y.find((name) => kindOf(typeOf(name)!) !== 'number');
  if (notNumber) return `${quoted(notNumber)} does not hold numbers.`;
  if (rowCount === 0) return 'There are no rows to draw.';
  if (kind === 'number')
    return !y.length ? 'Choose a value.' : rowCount > 1 ? 'A big number needs a result with one row.' : undefined;
  if (x === undefined) return 'Choose a column for the axis.';
  if (kind === 'histogram' || kind === 'scatter') {
    if (kindOf(typeOf(x)!) !== 'number') return `A ${kind} needs numbers along its axis.`;
    if (kind === 'scatter' && y.length !== 1) return 'A scatter needs exactly one value.';
  }
  if (y.length > 8) return 'Choose at most eight values.';
  return series !== undefined && y.length > 1 ? 'Choose either several values or a column to split by.' : undefined;
}

/** A sensible picture for a result of this shape, if there is one. With no value, bars and lines count rows. */
export function suggestChart({ columns, rowCount }: Shape): Chart | undefined {
  const measures = columns.filter(isMeasure).map(({ name }) => name);
  const period = columns.find(isPeriod)?.name;
  const labels = columns
    .filter((column) => !isPeriod(column) && ['text', 'boolean'].includes(kindOf(column.type)))
    .map(({ name }) => name);
  const [first, second] = measures;
  if (rowCount === 0 || first === undefined) return undefined;
  if (rowCount === 1) return { kind: 'number', y: measures.slice(0, 4) };
  if (columns.length <= 4 && period)
    return { kind: rowCount < 4 ? 'bar' : 'line', x: period, y: [first], series: labels[0] };
  if (labels[0] && (rowCount <= 60 || (columns.length === 3 && labels.length === 2))) {
    const crossed = labels.length === 2 && columns.length === 3 && rowCount > 5;
    return {
      kind: crossed && rowCount > 24 ? 'stacked' : 'bar',
      x: labels[0],
      y: [first],
      series: crossed ? labels[1] : undefined,
    };
  }
  if (columns.length === 2 && rowCount <= 30) return { kind: 'bar', x: columns[0]!.name, y: [measures.at(-1)!] };
  if (columns.length === 2 && labels[0]) return { kind: 'bar', x: labels[0], y: [first] };
  return second === undefined ? { kind: 'histogram', x: first, y: [] } : { kind: 'scatter', x: first, y: [second] };
}
