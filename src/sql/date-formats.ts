const CODES: Record<string, string> = {
  YYYY: '%Y',
  YY: '%y',
  MMMM: '%B',
  MONTH: '%B',
  MMM: '%b',
  MON: '%b',
  MM: '%m',
  DDDD: '%A',
  DAY: '%A',
  DDD: '%a',
  DY: '%a',
  DD: '%d',
  HH24: '%H',
  HH12: '%I',
  HH: '%H',
  MI: '%M',
  SS: '%S',
};
const MYSQL: Record<string, string> = {
  '%i': '%M',
  '%s': '%S',
  '%M': '%B',
  '%W': '%A',
  '%e': '%-d',
  '%c': '%-m',
  '%h': '%I',
};

/** A date format of Oracle, PostgreSQL, SQL Server or Excel, or of MySQL if it has % codes, as strftime spells it. */
export const strftimeFormat = (format: string) =>
  format.includes('%')
    ? format.replace(/%\w/g, (code) => MYSQL[code] ?? code)
    : format
        .replace(/(?<=h:)mm/gi, 'MI')
        .replace(new RegExp(Object.keys(CODES).join('|'), 'gi'), (code) => CODES[code.toUpperCase()]!);
