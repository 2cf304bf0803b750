import type { StepOf } from '../../catalog/records/tidying';
import { newReport } from '../../formats/read-types';
import { Census, readingOf } from '../../formats/values/census';
import { planColumn } from '../../formats/values/column-type';
import { listed, quoted } from '../../text/wording';
import { singular } from '../../text/words';

/** If this share of a column's rows have one unit, the others are slips. Otherwise its numbers are not of one kind. */
const MOSTLY = 0.9;
const WITH_UNIT = /^(.*\d\)?)\s*([\p{L}°][\p{L}°²³/. ]{0,11})$/u;
const CHANGES_SIZE = /^(hundred|thousand|million|billion|trillion|lakh|crore|dozen|half)/;

type Counted = [text: string, rows: number];

/** A text without any unit that is written after its number, and what that number counts. */
function measured(text: string): { bare: string; unit?: string } {
  const reading = readingOf(text);
  if (reading.kind === 'number') return { bare: text, unit: reading.number.percent ? '%' : reading.number.currency };
  const [, bare = '', word = ''] = WITH_UNIT.exec(text.trim()) ?? [];
  const unit = singular(word.toLowerCase().replace(/\.$/, '')).replace(/(?<=..)s$/, '');
  return readingOf(bare).kind === 'number' && !CHANGES_SIZE.test(unit) ? { bare, unit } : { bare: text };
}

/** Each text's number without its unit, or nothing for one in another unit than the rest. */
function inOneUnit(column: string, values: Counted[]): (string | undefined)[] {
  const all = values.map(([text]) => measured(text));
  const rowsIn = new Map<string, number>();
  for (const [i, { unit }] of all.entries())
    if (unit) rowsIn.set(unit, (rowsIn.get(unit) ?? 0) + (values[i]?.[1] ?? 0));
  const [[usual, rows] = ['', 0]] = [...rowsIn].sort(([, a], [, b]) => b - a);
  if (rows < MOSTLY * [...rowsIn.values()].reduce((sum, count) => sum + count, 0))
    throw new Error(
      `${quoted(column)} mixes ${listed([...rowsIn.keys()], 4)}, which cannot be added up. Split the unit into a column of its own first, or leave out the other rows.`,
    );
  return all.map(({ bare, unit }) => (!unit || unit === usual ? bare : undefined));
}

/** Reads a column's different texts as an import would if it were told their type. An unreadable one is undefined. */
export function readAs({ column, to, dateOrder = 'day', decimalMark = '.' }: StepOf<'type'>, values: Counted[]) {
  const texts = to === 'number' ? inOneUnit(column, values) : values.map(([text]) => text);
  const census = new Census(true);
  for (const [i, text] of texts.entries()) census.add(text, values[i]?.[1]);
  const options = { types: { [column]: to }, dateOrder, decimalMark };
  const report = newReport('');
  const { type, convert } = planColumn(column, census, { options, locale: 'en', censuses: [census] }, report);
  return {
    type,
    read: texts.map((text) => (text === undefined ? undefined : convert(text))),
    notices: report.notices.filter(({ look }) => look).map(({ text }) => text),
    isZoned: census.dates.zoned,
  };
}
