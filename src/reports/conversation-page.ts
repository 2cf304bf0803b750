import { kindOf, type Cell, type Column } from '../sql/types';
import { counted } from '../text/wording';

export interface ReportEntry {
  question: string;
  answer: string;
  assumptions: string[];
  warnings: string[];
  results: {
    name: string;
    sql: string;
    rowCount: number;
    columns: Column[];
    rows: Cell[][]; /** SVG that we drew. */
    chart?: string;
  }[];
}

const escaped = (text: string) => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
const tag = (name: string, text: string, className = '') =>
  `<${name}${className && ` class="${className}"`}>${escaped(text)}</${name}>`;

const STYLE = `body{max-width:820px;margin:40px auto;padding:0 20px;font:15px/1.55 system-ui,sans-serif;color:#1e2221;background:#fff}
h2{margin-top:44px;font-size:19px}p{white-space:pre-wrap}pre{padding:12px;border-radius:8px;background:#f5f5f2;white-space:pre-wrap}
.muted{color:#5d6462;font-size:13px}.warning{padding:8px 12px;border-radius:8px;background:#fdf3dc;color:#7d4e00}
.rows{overflow:auto}table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:4px 12px;border-bottom:1px solid #e3e3de;text-align:left}.number{text-align:right}svg{max-width:100%;height:auto}`;

function resultHtml({ name, sql, rowCount, columns, rows, chart }: ReportEntry['results'][0]): string {
  const line = (cell: string, texts: Cell[]) =>
    `<tr>${texts.map((text, i) => tag(cell, text ?? '', kindOf(columns[i]!.type) === 'number' ? 'number' : '')).join('')}</tr>`;
  return [
    chart ?? '',
    `<div class="rows"><table>${line(
      'th',
      columns.map((column) => column.name),
    )}${rows.map((row) => line('td', row)).join('')}</table></div>`,
    tag(
      'p',
      `${name}: ${rows.length < rowCount ? `the first ${rows.length} of ` : ''}${counted(rowCount, 'row')}`,
      'muted',
    ),
    `<details><summary>SQL</summary>${tag('pre', sql)}</details>`,
  ].join('\n');
}

/** One page that needs no other file, runs no script and can load nothing. */
export function writeReport(title: string, entries: ReportEntry[]): string {
  const sections = entries.map(({ question, answer, assumptions, warnings, results }) =>
    [
      tag('h2', question),
      tag('p', answer).replace(/\*\*(.+?)\*\*/g, '<strong>$1</strong>'),
      ...assumptions.map((text) => tag('p', `Assumed: ${text}`, 'muted')),
      ...warnings.map((text) => tag('p', text, 'warning')),
      ...results.map(resultHtml),
    ].join('\n'),
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag('title', title)}<style>${STYLE}</style></head>
<body>${tag('h1', title)}${tag('p', `Made with Quern on ${new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })}`, 'muted')}
${sections.join('\n')}
</body></html>\n`;
}
