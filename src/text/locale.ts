/** On Linux a browser may give the system's own name for it, such as "C" or "en-US@posix", which `Intl` refuses. */
function browserLocale(): string {
  try {
    return new Intl.Locale(navigator.language.replace(/[@.].*/, '').replace('_', '-')).baseName;
  } catch {
    return 'en-US';
  }
}

/** Every number and date for people is written by this. SQL, exported data and a model's dates never are. */
export const LOCALE = browserLocale();

/** Dates stand in English sentences, so another language lends them only its order. */
function englishLike(locale: string): string {
  if (new Intl.Locale(locale).language === 'en') return locale;
  const order = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type);
  return order.indexOf('day') < order.indexOf('month') ? 'en-GB' : 'en-US';
}
const DATE_LOCALE = englishLike(LOCALE);

/** A formatter takes a hundred times as long to make as to use. */
function kept<Options, Format>(make: (options: Options) => Format): (options: Options) => Format {
  const made = new Map<string, Format>();
  return (options) => {
    const key = JSON.stringify(options);
    const format = made.get(key) ?? make(options);
    made.set(key, format);
    return format;
  };
}
const numbers = kept(
  (options: Intl.NumberFormatOptions) => new Intl.NumberFormat(LOCALE, { numberingSystem: 'latn', ...options }),
);
const dates = kept((options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(DATE_LOCALE, options));

export const numberText = (value: number | bigint, options: Intl.NumberFormatOptions = {}) =>
  numbers(options).format(value);

/** The digits of a whole number, in the groups that it is read in. */
export const digitGroups = (digits: string) =>
  numbers({})
    .formatToParts(BigInt(digits))
    .flatMap(({ type, value }) => (type === 'integer' ? value : []));

const markOf = (kind: string) =>
  numbers({})
    .formatToParts(1_234_567.5)
    .find(({ type }) => type === kind)?.value ?? '';
export const DECIMAL_MARK = markOf('decimal');
export const GROUP_MARK = markOf('group');

export const dateText = (time: number | Date, options: Intl.DateTimeFormatOptions) => dates(options).format(time);

export const dateRangeText = (from: Date, to: Date) =>
  dates({ dateStyle: 'long' })
    .formatRange(from, to)
    .replace(/(?<=\d)\s*–\s*(?=\d)/, '–');
