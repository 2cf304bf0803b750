import { localZone } from '../../engine/time-zones';
import { counted, listed, quoted } from '../../text/wording';
import type { ImportReport } from '../read-types';
import { readingOf, type Census, type Extent, type Interpretation } from './census';
import { dateOrderOf, decimalMarkOf, type Setting } from './conventions';
import { compactDate, LAST_SHORT_YEAR, serialDate } from './dates';
import { textOf, type Value } from './value';

export interface ColumnPlan {
  type: string;
  /** The value in DuckDB's spelling, null for no value, or undefined for a stray. */
  convert(value: Value | undefined): string | null | undefined;
}

const TEXT: ColumnPlan = {
  type: 'VARCHAR',
  convert: (value) => (typeof value === 'object' ? (value.currency ?? '') + value.text : value || null),
};

const CODE_NAME =
  /(^|[^a-z])(phone|telephone|telefon|tel|mobile|fax|zip|zipcode|postcode|postal|plz|iban|isbn|ean|upc|ssn)([ _.]?(code|number|no|nr))?\.?$/i;
const ID_NAME = /(^|[^a-z])(id|code|ref|reference|number|no|nr|sku)\.?$/i;
const DATE_NAME = /date|datum|fecha|(^|[^a-z])(day|dt|dob|when|created|updated|ordered|shipped)$|_(at|on)$|日/i;
const spaced = (name: string) => name.replace(/([a-z])([A-Z])/g, '$1 $2');

export function numberType({ whole, scale, significant, huge }: Extent, money: boolean): string {
  if (huge) return 'DOUBLE';
  if (scale === 0) return whole <= 18 ? 'BIGINT' : whole <= 38 ? 'HUGEINT' : 'DOUBLE';
  if (scale <= 6 && whole + scale <= 18) return `DECIMAL(18,${scale})`;
  // Long fractions are printed doubles, unless they hold more digits than a double can.
  return whole + scale <= 38 && (scale <= 9 || money || significant > 17) ? `DECIMAL(38,${scale})` : 'DOUBLE';
}

/** Decides one column's type from all of its values, and reports what that assumed. */
export function planColumn(name: string, census: Census, setting: Setting, report: ImportReport): ColumnPlan {
  const { types = {} } = setting.options;
  const chosen = Object.hasOwn(types, name) ? types[name] : undefined;
  const { counts, filled, bare } = census;
  const column = quoted(name);
  const say = (text: string, look = false) => void report.notices.push({ text, look });
  const staysText = (reason: string, look = true) => (say(`${column} stays text: ${reason}.`, look), TEXT);
  const typed = (type: string, convert: (reading: Interpretation, text: string) => string | undefined): ColumnPlan => {
    if (counts.marker)
      say(
        `In ${column}, ${listed([...census.markers].map(quoted), 3)} means no value (${counted(counts.marker, 'row')}).`,
      );
    return {
      type,
      convert(value) {
        const reading = readingOf(typeof value === 'object' && value.kind === 'text' ? value.text : value);
        return reading.kind === 'blank' || reading.kind === 'marker' ? null : convert(reading, textOf(value));
      },
    };
  };

  /** Whether the values that do not fit are few enough to be slips rather than the column's nature. */
  const few = (strays: number, good: number) =>
    good > 0 && (census.declared ? strays <= good : strays <= 3 ? good >= 3 * strays : strays <= good / 19);

  function numbers(): ColumnPlan {
    const [mark, grounds] = decimalMarkOf(census, setting);
    const misfits = census.extents[mark === '.' ? ',' : '.'].only;
    const good = counts.number - misfits;
    if (!chosen) {
      const idName = ID_NAME.test(spaced(name));
      const longIds =
        bare.longest > 18 ||
        (bare.longest > 15 && (idName || (bare.shortest === bare.longest && bare.count === counts.number)));
      const namedCode =
        CODE_NAME.test(spaced(name)) && census.extents[mark].whole >= 4 && census.extents[mark].scale === 0;
      const phones = bare.phones > 0 && bare.count === counts.number && bare.shortest > 6;
      if (bare.leadingZero || longIds || namedCode || phones || (idName && good < filled)) {
        const amounts = census.extents[mark].scale > 0 && !idName;
        return staysText(
          bare.leadingZero ? 'it has leading zeros, as codes do' : 'its values look like codes, not amounts',
          amounts,
        );
      }
      if (census.currencies.size > 1)
        return staysText(`it mixes currencies (${listed([...census.currencies])}), which cannot be added up`);
      if (census.percents && census.percents + census.zeros < counts.number)
        return staysText('it mixes percentages with other numbers');
      if (!few(filled - good, good)) return staysText('it mixes decimal points and decimal commas');
    }
    if (census.ambiguousNumber || census.extents[mark].only) report.used.decimalMark ??= mark;
    if (census.ambiguousNumber && grounds !== 'user' && grounds !== 'column') {
      const reading = readingOf(census.ambiguousNumber);
      const example = `${quoted(census.ambiguousNumber)} as ${reading.kind === 'number' ? reading.number[mark] : ''}`;
      const usual = grounds === 'habit' && mark === '.' && !(1.5).toLocaleString(setting.locale).includes(',');
      say(
        `In ${column}, read ${example}, with a decimal ${mark === '.' ? 'point' : 'comma'}.`,
        grounds !== 'file' && !usual,
      );
    } else if (mark === ',' && census.extents[','].only) say(`${column} uses a decimal comma.`);
    const [symbol, another] = census.currencies;
    if (census.percents) (report.units ??= {})[name] = { kind: 'percent' };
    else if (symbol && !another) (report.units ??= {})[name] = { kind: 'currency', symbol };
    if (census.percents) say(`${column} holds percentages, kept as fractions: 25% is 0.25.`);
    if (census.currencies.size) say(`${column} is in ${listed([...census.currencies])}.`, census.currencies.size > 1);
    if (!chosen && bare.serials === counts.number && DATE_NAME.test(spaced(name))) {
      say(`${column} holds numbers that may be spreadsheet dates. If so, set its type to date.`, true);
    }
    return typed(numberType(census.extents[mark], census.currencies.size > 0), (reading) =>
      reading.kind === 'number' ? reading.number[mark] : undefined,
    );
  }

  function dates(): ColumnPlan {
    const [order, grounds] = dateOrderOf(census, setting);
    const misfits = census.dates[order === 'day' ? 'month' : 'day'];
    // When both orders occur, the dates that could be either are unknowable.
    if (
      !chosen &&
      misfits &&
      (grounds === 'user' ? !few(misfits, counts.date - misfits) : misfits > census.dates[order] / 50)
    ) {
      return staysText(
        grounds === 'user'
          ? `its dates cannot be read ${order} first`
          : 'some of its dates put the day first and some the month',
      );
    }
    if (census.ambiguousDate || census.dates[order]) report.used.dateOrder ??= order;
    const reading = order === 'day' ? 'day first, then month' : 'month first, then day';
    if (census.ambiguousDate && (grounds === 'locale' || grounds === 'habit')) {
      const why = grounds === 'locale' ? "following your browser's language" : 'as is usual with dots';
      say(
        `Dates in ${column} such as ${quoted(census.ambiguousDate)} could be read either way. Read them ${reading}, ${why}.`,
        true,
      );
    } else if (census.ambiguousDate || census.dates[order]) say(`Dates in ${column} are ${reading}.`);
    if (census.dates.shortYear)
      say(`${column} has two-digit years, read as ${1901 + LAST_SHORT_YEAR} to ${2000 + LAST_SHORT_YEAR}.`);
    if (census.dates.zoned) {
      (report.zoned ??= []).push(name);
      say(
        `Times in ${column} were converted to your time zone, ${localZone()}. Any that named no zone were taken as UTC.`,
      );
    }
    const fromNumbers = Boolean(chosen) || bare.dates === counts.number;
    const timed = census.dates.timed > 0 || (fromNumbers && census.extents['.'].scale > 0);
    return typed(census.dates.nanoseconds ? 'TIMESTAMP_NS' : timed ? 'TIMESTAMP' : 'DATE', (cell, text) => {
      if (cell.kind === 'date') return cell.date[order];
      return cell.kind === 'number' && fromNumbers
        ? (compactDate(text) ?? serialDate(Number(cell.number['.'])))
        : undefined;
    });
  }

  if (chosen) return chosen === 'text' ? TEXT : chosen === 'number' ? numbers() : dates();
  if (census.statedText || filled === 0) return TEXT;
  if (bare.dates === filled && DATE_NAME.test(spaced(name))) {
    say(`${column} holds dates written as year, month and day without separators.`);
    return dates();
  }
  if (few(filled - counts.number, counts.number)) return numbers();
  if (few(filled - counts.date, counts.date)) return dates();
  for (const kind of ['time', 'boolean'] as const) {
    if (counts[kind] === filled)
      return typed(kind.toUpperCase(), (reading) => (reading.kind === kind ? reading.text : undefined));
  }
  if (census.withUnits > filled * 0.8) return staysText('its numbers have units written beside them', false);
  const mostly = (['number', 'date'] as const).find((kind) => counts[kind] >= filled / 2);
  if (!mostly || ID_NAME.test(spaced(name)) || bare.leadingZero) return TEXT;
  return staysText(
    `${counted(filled - counts[mostly], 'value')} of ${filled.toLocaleString('en-US')} could not be read as ${mostly}s${census.textExamples.length ? `, such as ${listed(census.textExamples.map(quoted))}` : ''}`,
  );
}
