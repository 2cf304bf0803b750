import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { reader } from '../../prepare/catalog.testing';

/** A workbook of one sheet. A cell is a value, or { v, format, f, indent, runs }; a row may be { cells, attributes }. */
function workbook(rows, { after = '', tables = [] } = {}) {
  const styles = [{}];
  const escaped = (text) => String(text).replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  function cellXml(given) {
    const { v, f, runs, ...style } = typeof given === 'object' ? given : { v: given };
    const s = styles.push(style) - 1;
    if (typeof v === 'number') return `<x:c s="${s}">${f ? `<x:f>${f}</x:f>` : ''}<x:v>${v}</x:v></x:c>`;
    return v || runs
      ? `<x:c s="${s}" t="inlineStr"><x:is>${runs ?? `<x:t>${escaped(v)}</x:t>`}</x:is></x:c>`
      : '<x:c/>';
  }
  const data = rows
    .map((row) => `<x:row ${row.attributes ?? ''}>${(row.cells ?? row).map(cellXml).join('')}</x:row>`)
    .join('');
  const links = (targets) =>
    `<Relationships>${targets.map(([type, target], i) => `<Relationship Id="r${i}" Type="a/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="Data" r:id="r0"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': links([['worksheet', '/xl/worksheets/a.xml']]),
    'xl/worksheets/a.xml': `<x:worksheet><x:sheetData>${data}</x:sheetData>${after}</x:worksheet>`,
    'xl/worksheets/_rels/a.xml.rels': links(tables.map((_, i) => ['table', `../tables/${i}.xml`])),
    ...Object.fromEntries(
      tables.map(([name, ref], i) => [`xl/tables/${i}.xml`, `<table displayName="${name}" ref="${ref}"/>`]),
    ),
    'xl/styles.xml': `<styleSheet><numFmts>${styles.map(({ format = 'General' }, i) => `<numFmt numFmtId="${200 + i}" formatCode="${escaped(format)}"/>`).join('')}</numFmts>
      <cellXfs>${styles.map(({ format, indent = 0 }, i) => `<xf numFmtId="${typeof format === 'number' ? format : 200 + i}"><alignment indent="${indent}"/></xf>`).join('')}</cellXfs></styleSheet>`,
  };
  return new Blob([zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])))]);
}

const read = async (...book) =>
  (await reader.read(workbook(...book), 'a.xlsx', { locale: 'en-US', options: {} })).tables;
const said = ({ report }) => report.notices.map(({ text }) => text).join('\n');
const formatted = (format, ...values) => values.map((v) => ({ v, format }));

test.each([
  ['minutes', formatted('[mm]:ss', 330 / 86_400, 1.5), 'INTERVAL', ['00:05:30', '36:00:00']],
  ['a format that rounds', formatted('00', 12.5, 3), 'DECIMAL(18,1)', ['12.5', '3.0']],
  ['a padded code', formatted('000-00', 1234, 7), 'VARCHAR', ['012-34', '000-07']],
  [
    'money with binary noise',
    formatted('"£"#,##0.00', 0.1 + 0.2, 1.1e-13, 5),
    'DECIMAL(18,2)',
    ['0.30', '0.00', '5.00'],
  ],
  [
    'money finer than its format',
    formatted('#,##0.00', 100 / 3, 1),
    'DECIMAL(38,13)',
    ['33.3333333333333', '1.0000000000000'],
  ],
  ['two currencies', [...formatted('0 "USD"', 1), ...formatted('[$€-407]0', 2)], 'VARCHAR', ['$1', '€2']],
  [
    'Dr and Cr by format',
    [...formatted('0.00" Dr"', 5), ...formatted('0.00" Cr"', 3)],
    'DECIMAL(18,2)',
    ['5.00', '-3.00'],
  ],
  ['Dr and Cr by sign', formatted('0.00" Dr";0.00" Cr"', 5, -3), 'DECIMAL(18,2)', ['5.00', '-3.00']],
  ['a Japanese date format', formatted(31, 46_023, 46_024), 'DATE', ['2026-01-01', '2026-01-02']],
  [
    'a footnote mark',
    [80, { runs: '<r><t>87</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>' }],
    'BIGINT',
    ['80', '87'],
  ],
  ['numbering typed as text', ['1.1', '1.9', '1.10'], 'VARCHAR', ['1.1', '1.9', '1.10']],
  ['amounts typed as text', ['1.50', '12.00', '3.10'], 'DECIMAL(18,2)', ['1.50', '12.00', '3.10']],
  ['codes like exponents', ['10023', '12E3'], 'VARCHAR', ['10023', '12E3']],
  ['thousands and millions', ['66.7K', '1.2M', 950], 'BIGINT', ['66700', '1200000', '950']],
  ['seats', ['12B', '14B'], 'VARCHAR', ['12B', '14B']],
  ['errors', ['#REF!', 1.5, '#DIV/0!', '#VALUE!'], 'DECIMAL(18,1)', [null, '1.5', null, null]],
])('cells: %s', async (_, cells, type, values) => {
  const [{ data, sample }] = await read([['Name', 'Value'], ...cells.map((cell, i) => [`Row ${'abcd'[i]}`, cell])]);
  expect([data.columns[1].type, sample.map((row) => row[1])]).toEqual([type, values]);
});

test('nobody is born in the future, but a loan may end there', async () => {
  const [{ sample }] = await read([
    ['Born', 'Due'],
    ['14/03/55', '14/03/55'],
  ]);
  expect(sample).toEqual([['1955-03-14', '2055-03-14']]);
});

test.each([
  [
    'a formula',
    [
      ['Tea', 2],
      ['Jam', 3],
      ['Pantry', { v: 5, f: 'SUM(B2:B3)' }],
      ['Soap', 4],
    ],
  ],
  [
    'indentation',
    [
      ['Pantry', 550],
      [{ v: 'Tea', indent: 1 }, 212],
      [{ v: 'Jam', indent: 1 }, 338],
      ['Soap', 47],
    ],
  ],
  [
    'outline levels',
    [
      { attributes: 'outlineLevel="1"', cells: ['Tea', 212] },
      { attributes: 'outlineLevel="1"', cells: ['Jam', 338] },
      ['Pantry', 550],
      ['Soap', 47],
    ],
  ],
])('a total with no label is known by %s', async (_, rows) => {
  const [{ sample }] = await read([['Item', 'Cost'], ...rows]);
  expect(sample.map(([name]) => name)).toEqual(['Tea', 'Jam', 'Soap']);
});

test('a merged amount counts once, and hidden rows are read and reported', async () => {
  const [table] = await read(
    [
      ['Order', 'Item', 'Postage'],
      ['A', 'Mug', '$3.00'],
      { attributes: 'hidden="1"', cells: ['', 'Jug', '$3.00'] },
      ['B', 'Pan', '$4.50'],
    ],
    {
      after: '<autoFilter><filterColumn/></autoFilter><mergeCell ref="A2:A3"/><mergeCell ref="C2:C3"/>',
    },
  );
  expect(table.sample).toEqual([
    ['A', 'Mug', '3.00'],
    ['A', 'Jug', null],
    ['B', 'Pan', '4.50'],
  ]);
  expect(said(table)).toMatch(/A filter on the sheet hides 1 row \(line 3\)/);
});

test('Excel tables that touch are separate, under their names', async () => {
  const tables = await read(
    [
      ['Town', 'Shop', 'Name', 'Role'],
      ['Ely', 'Oak', 'Ann', 'Cook'],
      ['Rye', 'Elm'],
    ],
    {
      tables: [
        ['Shops', 'A1:B3'],
        ['Staff', 'C1:D2'],
      ],
    },
  );
  expect(tables.map(({ title, rowCount }) => [title, rowCount])).toEqual([
    ['Shops', 2],
    ['Staff', 1],
  ]);
});
