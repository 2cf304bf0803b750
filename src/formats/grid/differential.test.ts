import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureColumn } from '../../analysis/measure-column';
import { reader, testCatalog } from '../../prepare/catalog.testing';
import { quoteText } from '../../sql/quote';
import { loadTable } from '../load';
import { newReport } from '../read-types';
import { typeRecords } from '../table/records';
import { isBlank } from '../table/rows';
import { Splitter } from '../text/fields';
import { splitFile, splitStretch } from '../text/split-file';
import { Census } from '../values/census';
import { planColumn } from '../values/column-type';
import { gridOf } from './grid';

const { catalog } = testCatalog();
const runs = (count) => ({ seed: 17, numRuns: count * Number(process.env.RUNS ?? 1) });

test('bytes split into the same rows as text does, in any number of stretches', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.constantFrom(...',,,;;\t"""  \n\n\r01279.aZ!é€\u00a0\u0301\u3000\0😀', '\r\n', '""', '12:30', '2024-01-02 '),
        { maxLength: 120, size: 'max' },
      ),
      fc.constantFrom(',', ';', '\t', ''),
      fc.integer({ min: 1, max: 6 }),
      async (pieces, separator, stretches) => {
        const [text, dialect] = [`a\nb\nc\n${pieces.join('')}`, { separator, backslash: false, width: 2 }];
        const others = {
          stretchesFor: () => stretches,
          start: async () => (stretch) => splitStretch(stretch).then(structuredClone),
        };
        const { grid, splitter } = await splitFile(
          { file: new Blob([text]), encoding: 'utf-8' },
          dialect,
          1,
          () => {},
          others,
        );
        const alone = new Splitter(dialect);
        expect(Array.from(grid.lines, (_, place) => grid.row(place))).toEqual(
          alone.push(text, true).filter((row) => !isBlank(row)),
        );
        for (const found of ['unclosed', 'swallowing', 'guards']) expect(splitter[found]).toEqual(alone[found]);
      },
    ),
    runs(1500),
  ));

/** Spellings in which each 9 is any digit, each 5 is up to five, each 2 up to two, and each 1 up to one. */
const MASKS = [
  ['9', '99', '-999', '99999', '0', '999999999999999', '+99999999'],
  ['9.9', '99.99', '9.90', '-0.09', '999.999', '.99', '9999999.9999999', '0.00'],
  ['9,999.99', '$9,999', '($99.99)', '$-9.9', '$ 999,999.99', '99.99-'],
  ['9.999,99', '99,9', '9.999', '-9,99 €', '9 999,99', '99,-'],
  ['99%', '9.9%', '0', '-9.99 %'],
  ['9.9K', '99M', '9e9', '9.99E-9', '99.99 Cr', '999.99 Dr', '10²', '99²'],
  ['99999999999999999999', '9999999999999999', '9.999999999999999999'],
  ['20291129', '19991929', '20190929'],
  ['29/19/2029', '19/29/99', '9/9/2029', '29.19.1999'],
  ['2029-19-29', '2029-09-19 29:59:59', '1999-09-19T19:59', '2029-09-29 9:59:59.999', '0099-01-19', '1899-12-30'],
  ['2029-09-19T29:59:59Z', '2029-09-19 19:59:59+01:00', '2029-09-19 19:59:59.999999999', '2029-09-19 19:99'],
  ['9/19/2029 19:59 AM', '9/19/2029 9:59:59 PM', '19 Mar 2029 19:59'],
  ['19:59:59', '29:59'],
  ['true', 'FALSE'],
  ['item-99', 'Zoë', 'A9', '9 kg', '999'],
];
const STRAYS = ['', '', 'n/a', '#REF!', 'two', '007', '-999'];

const cell = (masks) =>
  fc
    .tuple(fc.constantFrom(...masks), fc.array(fc.oneof(fc.nat(9), fc.nat(1)), { minLength: 24, maxLength: 24 }))
    .map(([mask, digits]) =>
      mask.replace(/^20|^19(?=99)|[1259]/g, (most, at) =>
        most.length > 1 || !mask.includes('9') ? most : String(digits[at % 24] % (Number(most) + 1)),
      ),
    );
const column = fc
  .constantFrom(...MASKS)
  .chain((masks) => fc.subarray(masks, { minLength: 1, maxLength: Math.min(3, masks.length) }))
  .chain((masks) =>
    fc.array(fc.oneof({ weight: 40, arbitrary: cell(masks) }, { weight: 1, arbitrary: fc.constantFrom(...STRAYS) }), {
      minLength: 1,
      maxLength: 60,
      size: 'max',
    }),
  );

test('reading each form once gives the table, the report and the figures that reading each cell does', () =>
  fc.assert(
    fc.asyncProperty(
      column,
      fc.constantFrom('amount', 'date', 'id', 'version'),
      fc.constantFrom(undefined, undefined, undefined, 'number', 'date', 'text'),
      async (values, name, chosen) => {
        const options = chosen ? { types: { [name]: chosen } } : {};
        const [census, expected, report] = [new Census(Boolean(chosen)), newReport(''), newReport('')];
        values.forEach((value) => census.add(value));
        const plan = planColumn(name, census, { options, locale: 'en-GB', censuses: [census] }, expected);
        const spelled = values.map((value) => plan.convert(value));

        const read = typeRecords(
          [{ name }],
          gridOf(
            values.map((value, i) => ({ line: i, cells: [value] })),
            1,
          ),
          options,
          'en-GB',
          report,
        );
        expect(read.data.columns).toEqual([{ name, type: plan.type }]);
        expect(report.notices.slice(0, expected.notices.length)).toEqual(expected.notices);
        expect(report.strays.map(({ line, text }) => [line, text])).toEqual(
          values.flatMap((value, i) => (spelled[i] === undefined ? [[i, value]] : [])),
        );
        await catalog.use([], async (session) => {
          const list = spelled.map((text) => (typeof text === 'string' ? quoteText(text) : 'NULL'));
          const cast = await session.rows(`SELECT unnest([${list}]::VARCHAR[])::${plan.type}::VARCHAR`);
          await loadTable(session, 't', { ...read, report: newReport('') });
          expect(await session.cells('FROM t', read.data.columns)).toEqual(cast);
          if (read.data.awaitsCast) return;
          expect(read.sample).toEqual(cast);
          // The engine's quartiles are estimates, and its steps may round the other way at an edge.
          const exact = ({ placeholders, bins, ...figures }) => ({ ...figures, bins: bins?.reduce((a, b) => a + b) });
          expect(exact(read.data.figures[0])).toEqual(
            exact(await measureColumn(session, { name: 't', rowCount: values.length }, read.data.columns[0])),
          );
        });
      },
    ),
    runs(150),
  ));

test('a line of JSON is read from its bytes as the parser reads it', () => {
  const value = fc.constantFrom(
    ...'0 -0 1 -12 1.50 -0.0 0.25 -0.5 100.0 0.0000001 01 1. 1e3 12345678901234567 null true false tru "" "a" "é€" "a\\nb" "2024-01-02" [1] {"x":1}'.split(
      ' ',
    ),
    '" a"',
    '"e\u0301"',
  );
  const line = fc
    .tuple(value, value, fc.constantFrom('', ' '))
    .map(([a, b, gap]) => `{"a":${gap}${a},${gap}"b":${gap}${b}}`);
  return fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 6 }), async (lines) => {
      // A space before a line sends it to the parser.
      const read = async (indent) => {
        const text = ['{"a":null,"b":null}', '{"a":null,"b":null}', ...lines]
          .map((one) => `${indent}${one}\n`)
          .join('');
        const [{ sample, data, report }] = (
          await reader.read(new Blob([text]), 'a.jsonl', { locale: 'en-US', options: {} })
        ).tables;
        return [sample, data.columns, report.notices];
      };
      expect(await read('')).toEqual(await read(' '));
    }),
    runs(300),
  );
});
