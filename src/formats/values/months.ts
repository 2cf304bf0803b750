import { unaccented } from '../../text/words';

const LOCALES = ['en', 'de', 'de-AT', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'nb', 'pl', 'ru', 'tr'];

const key = (name: string) => unaccented(name).replaceAll('.', '');

function collect() {
  const months = new Map([
    ['sept', 9],
    ['mrz', 3],
  ]);
  const weekdays = new Set<string>();
  for (const locale of LOCALES) {
    for (const width of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(locale, { day: 'numeric', month: width, weekday: width, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        for (const { type, value } of format.formatToParts(Date.UTC(2024, month - 1, 1))) {
          if (type === 'weekday') weekdays.add(key(value));
          if (type === 'month' && !months.has(key(value))) months.set(key(value), month);
        }
      }
    }
  }
  return { months, weekdays };
}

let names: ReturnType<typeof collect> | undefined;

/** The number of a month named in one of the common European languages. */
export const monthNumber = (name: string) => (names ??= collect()).months.get(key(name));

export const isWeekday = (name: string) => (names ??= collect()).weekdays.has(key(name));
