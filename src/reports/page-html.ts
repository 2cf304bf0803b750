import { chartColumns, type ChartColumn } from '../analysis/charts/column-parts';
import { drawingOf } from '../analysis/charts/make-drawing';
import { timePlaces } from '../analysis/charts/time-axis';
import { Catalog } from '../catalog/catalog';
import type { Chart } from '../catalog/chart';
import { readRows } from '../catalog/rows';
import type { Result } from '../catalog/table';
import { isInteger, type Cell } from '../sql/types';
import { shortNumber, spokenNumber } from '../text/units';
import { clipped, counted, inWords } from '../text/wording';
import { tag, textTag } from './pictures/markup';
import { isPictured, pictureOf } from './pictures/picture';
import { dayInWords, today } from '../text/wording';
import PICTURE_STYLE from './pictures/figures.css?raw';

const SHOWN_ROWS = 100;

const STYLE = `:root{--line:#e3e3de;--line-strong:#c4c4bd;--text-muted:#5d6462;--surface:#fff}
body{max-width:820px;margin:40px auto;padding:0 20px;font:15px/1.5 system-ui,sans-serif;color:#1e2221;background:#fff;overflow-wrap:break-word}
h1{margin:0;font-size:28px;line-height:1.2}h2{margin:0 0 4px;font-size:17px;line-height:1.3}p{margin:6px 0;white-space:pre-wrap}
main{display:grid;grid-template-columns:1fr 1fr;gap:30px 28px;margin:28px 0}section{grid-column:span 2;min-width:0}
pre{padding:10px;border-radius:8px;background:#f5f5f2;white-space:pre-wrap;font-size:12px}
.muted{color:#5d6462;font-size:13px}.warning{padding:6px 10px;border-left:3px solid #c98a12;background:#fdf3dc;color:#7d4e00;font-size:13px}
svg{display:block;max-width:100%;height:auto;margin:10px 0}.narrow{display:none}footer{padding-top:8px;border-top:1px solid var(--line)}
@media(min-width:620px),print{.half{grid-column:span 1}}@media screen and (max-width:619px){.wide{display:none}.narrow{display:block}}
@page{margin:16mm}@media print{body{max-width:none;margin:0;padding:0;font-size:13px;print-color-adjust:exact}
section,tr,footer{break-inside:avoid}section.long{break-inside:auto}h2{break-after:avoid}footer{break-before:avoid}main{margin-bottom:12px}.rows{overflow:visible}tfoot{display:table-row-group}.rows table{font-size:11px}.rows :is(th,td){padding:3px 6px}}`;

/** A cell as people read it: with its unit and its thousands marks. */
export function cellInWords(cell: Cell, { part, unit, type }: ChartColumn): string {
  if (cell === null || part !== 'measure' || !/^-?[\d.]+(e[+-]?\d+)?$/.test(cell))
    return cell?.replace(/ 00:00:00$/, '') ?? '';
  const hasCents = unit?.kind === 'currency' && !isInteger(type);
  return hasCents && Math.abs(Number(cell)) < 1e13 && !/\.\d\d0*[1-9]/.test(type === 'DOUBLE' ? '' : cell)
    ? shortNumber(Number(cell), unit, { whole: true, decimals: 2 })
    : spokenNumber(cell, unit);
}

/** A result's first rows as a table, under names in words. */
export async function rowsHtml(catalog: Catalog, result: Result, most = SHOWN_ROWS): Promise<string> {
  const [columns, rows] = [
    chartColumns(catalog.all, result),
    await readRows(catalog, result, 0, Math.min(most, result.rowCount)),
  ];
  const periods = columns.map((column, i) =>
    column.part === 'period' ? timePlaces([...new Set(rows.flatMap((row) => row[i] ?? []))], column) : undefined,
  );
  const textOfCell = (cell: Cell, i: number) =>
    (periods[i]?.step !== 'day' &&
      periods[i]?.axis === 'period' &&
      cell &&
      periods[i].places[periods[i].keys.indexOf(cell)]?.label) ||
    cellInWords(cell, columns[i]!);
  const line = (name: string, texts: string[]) =>
    tag(
      'tr',
      {},
      ...texts.map((text, i) =>
        textTag(name, clipped(text, 500), columns[i]!.part === 'measure' ? 'number' : undefined),
      ),
    );
  const table = tag(
    'table',
    {},
    tag(
      'thead',
      {},
      line(
        'th',
        columns.map(({ name }) => inWords(name)),
      ),
    ),
    tag('tbody', {}, ...rows.map((row) => line('td', row.map(textOfCell)))),
  );
  return (
    tag('div', { class: 'rows' }, table) +
    (rows.length < result.rowCount
      ? textTag('p', `The first ${rows.length} of ${counted(result.rowCount, 'row')}.`, 'muted')
      : '')
  );
}

/** A result's chart for a page with no scripts. It is drawn twice, since a wide picture would shrink on a phone. */
export async function chartHtml(
  catalog: Catalog,
  result: Result,
  chart: Chart,
  { half = false, earlier }: { half?: boolean; earlier?: Record<string, number> } = {},
): Promise<string> {
  const drawing = await drawingOf(catalog, result, chart);
  const drawn = (width: number, height: number) =>
    pictureOf(drawing, { width, height, standalone: true, earlier }).markup;
  const picture =
    half || !isPictured(chart)
      ? drawn(350, 260)
      : tag('div', { class: 'wide' }, drawn(740, 320)) + tag('div', { class: 'narrow' }, drawn(350, 260));
  return picture + (drawing.notes.length ? textTag('p', drawing.notes.join(' '), 'muted') : '');
}

/** Plain paragraphs. Two asterisks make text bold, and a first "# " a heading. */
export const wordsHtml = (text: string) =>
  text
    .trim()
    .split(/\n\s*\n|\n(?=# )|(?<=^# .*)\n/m)
    .filter(Boolean)
    .map((part) =>
      part.startsWith('# ')
        ? textTag('h2', part.slice(2))
        : textTag('p', part).replace(/\*\*(.+?)\*\*/g, '<strong>$1</strong>'),
    )
    .join('');

export const warningsHtml = (texts: (string | undefined)[]) =>
  texts.map((text) => (text ? textTag('p', text, 'warning') : '')).join('');

export const assumedHtml = (texts: string[]) => texts.map((text) => textTag('p', `Assumed: ${text}`, 'muted')).join('');

/** One page that needs no other file, runs no script and can load nothing. */
export function pageHtml(title: string, lead: string[], sections: string[], files: string[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${textTag('title', title)}<style>${STYLE}${PICTURE_STYLE}</style></head>
<body><header>${textTag('h1', title)}${[dayInWords(today()), ...lead].map((text) => textTag('p', text, 'muted')).join('')}</header>
<main>${sections.join('\n')}</main>
<footer>${textTag('p', `${files.length ? `From ${files.join('; ')}. ` : ''}Made with Quern.`, 'muted')}</footer>
</body></html>\n`;
}
