import { ID_WORDS } from '../../text/id-words';
import { counted, listed, quoted } from '../../text/wording';
import type { ImportReport, ReadOptions } from '../read-types';
import { Census, readingOf, type Interpretation } from './census';
import { isSheetError, textOf, type Value } from './value';

export interface ColumnPlan {
  type: string;
  /** The value in DuckDB's spelling, null for no value, or undefined for a stray. */
  convert(value: Value | undefined): string | null | undefined;
}

/** Text just as it is written. */
export const AS_WRITTEN: ColumnPlan = {
  type: 'VARCHAR',
  convert: (value) =>
    typeof value === 'object'
      ? `${value.currency ?? ''}${value.text}${value.side ? ` ${value.side}` : ''}`
      : value || null,
};

export const TEXT: ColumnPlan = {
  type: 'VARCHAR',
  convert: (value) => (typeof value === 'string' && isSheetError(value) ? undefined : AS_WRITTEN.convert(value)),
};

const NAMES = {
  code: /(^|[^a-z])(phone|telephone|telefon|tel|mobile|fax|zip|zipcode|postcode|postal|plz|iban|isbn|ean|upc|ssn)([ _.]?(code|number|no|nr))?\.?$/i,
  id: new RegExp(`(^|[^a-z])(${ID_WORDS})\\.?$`, 'i'),
  numbering: /(^|[^a-z])(version|release|clause|section|chapter|paragraph|wbs|code|ref)$/i,
  date: /date|datum|fecha|(^|[^a-z])(day|dt|dob|when|created|updated|ordered|shipped)$|_(at|on)$|日/i,
  past: /birth|born|(^|[^a-z])dob|geb(urt|oren)|naiss|nacim|hire|joined|founded|died|death/i,
  future: /due|expir|matur|(^|[^a-z])(end|to)([^a-z]|$)|until|renew|deadline|retire/i,
};

/** All that the decision on one column's type draws on, and the ways to report it. */
export function planning(name: string, census: Census, setting: Setting, report: ImportReport) {
  const { types = {} } = setting.options;
  const column = quoted(name);
  const say = (text: string, look = false) => void report.notices.push({ text, look });
  // Statistics offices write a letter or two, such as S for suppressed, in place of many a figure.
  const hasOneCode =
    census.textExamples.length === 1 &&
    /^[A-Z]\p{L}{0,3}$/u.test(census.textExamples[0]!) &&
    census.counts.text > 3 &&
    census.extents['.'].scale > 0;
  return {
    name,
    census,
    setting,
    report,
    column,
    say,
    chosen: Object.hasOwn(types, name) ? types[name] : undefined,
    isNamedAs: (kind: keyof typeof NAMES) => NAMES[kind].test(name.replace(/([a-z])([A-Z])/g, '$1 $2')),
    staysText: (reason: string, look = true) => (say(`${column} stays text: ${reason}.`, look), TEXT),
    /** Whether the values that do not fit are few enough to be slips rather than the column's nature. */
    few: (strays: number, good: number) =>
      good > 0 &&
      (census.declared || hasOneCode ? strays <= good : strays <= 3 ? good >= 3 * strays : strays <= good / 19),
    typed: (type: string, convert: (reading: Interpretation, text: string) => string | undefined): ColumnPlan => {
      if (census.counts.marker)
        say(
          `In ${column}, ${listed([...census.markers].map(quoted), 3)} means no value (${counted(census.counts.marker, 'row')}).`,
        );
      return {
        type,
        convert(value) {
          const reading = readingOf(typeof value === 'object' && value.kind === 'text' ? value.text : value);
          if (reading.kind === 'marker') return isSheetError(textOf(value)) ? undefined : null;
          return reading.kind === 'blank' ? null : convert(reading, textOf(value));
        },
      };
    },
  };
}

export type Planning = ReturnType<typeof planning>;

export interface Setting {
  options: ReadOptions;
  locale: string;
  separator?: string;
  /** Every column of the file, as evidence for the others. */
  censuses: Census[];
}
