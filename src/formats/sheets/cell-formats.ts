import { serialDate } from '../values/dates';
import { currencyOf } from '../values/numbers';
import { sideOf, type Side, type Stated, type Value } from '../values/value';

/** What a number format says about its cell. A date in a workbook is only a number with such a format. */
export interface CellFormat {
  kind: 'date' | 'time' | 'duration' | 'code' | 'percent' | 'number';
  currency?: string;
  /** The decimals that it shows, if they are fixed. */
  scale?: number;
  /** The side of a ledger that positive and negative numbers are shown on. */
  sides: (Side | undefined)[];
  /** For a code, its zeros and dashes. */
  mask: string;
}

/** The formats that a file gives by number alone. From 27 to 36 and 50 to 58 they are East Asian dates, and then Thai. */
export function builtInFormat(id: number): string {
  const within = (...ranges: [number, number][]) => ranges.some(([from, to]) => id >= from && id <= to);
  if (id === 46 || id === 45 || id === 47 || id === 79) return '[h]:mm:ss';
  if (within([18, 21], [32, 33], [75, 76])) return 'h:mm';
  if (within([14, 22], [27, 36], [50, 58], [71, 81])) return 'yyyy-mm-dd';
  if (within([9, 10])) return '0%';
  return [2, 4, 7, 8, 39, 40, 43, 44].includes(id) ? '0.00' : 'General';
}

function kindOf(bare: string, mask: string): CellFormat['kind'] {
  if (/\[[hms]+\]|^m+:s/i.test(bare)) return 'duration';
  if (/[yd]/i.test(bare)) return 'date';
  if (/[hs]/i.test(bare)) return 'time';
  if (/m/i.test(bare)) return 'date';
  if (bare.includes('%')) return 'percent';
  return /^0[0 -]*0$/.test(mask) ? 'code' : 'number';
}

function currencyIn(format: string): string | undefined {
  const words = format
    .replace(/\[[^\]]*\]|[_*]./g, '')
    .replace(/["\\]/g, '')
    .split(/[\s#0?,.;()@+-]+/);
  const tagged = /\[\$([^\]-]+)/.exec(format)?.[1];
  return tagged ? (currencyOf(tagged) ?? tagged) : words.map(currencyOf).find(Boolean);
}

const known = new Map<string, CellFormat>();

export function cellFormat(format: string): CellFormat {
  if (!known.has(format)) {
    const bare = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '').split(';')[0]!;
    const mask = format.replace(/["\\]/g, '');
    known.set(format, {
      kind: kindOf(bare, mask),
      currency: currencyIn(format),
      scale: /e[+-]/i.test(bare) ? undefined : /0(?:\.(0*)|$|(?=[^\d.]))/.exec(bare.replace(/0+/, '0'))?.[1]?.length,
      sides: mask
        .split(';')
        .slice(0, 2)
        .map((section) => sideOf(/(?<![a-z])(dr|cr)(?![a-z])/i.exec(section)?.[1])),
      mask,
    });
  }
  return known.get(format)!;
}

/** Under a format for a time, fewer days than this are a length of time, and more are a moment whose date is not shown. */
const LONGEST_TIME = 3650;

function duration(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * 86_400_000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return `${days < 0 ? '-' : ''}${hours}${new Date(milliseconds).toISOString().slice(13, 23).replace('.000', '')}`;
}

/** Spreadsheets keep 15 digits; the rest is the noise of binary arithmetic, as is a billionth left by a subtraction. */
function digitsOf(number: number, scale: number | undefined, isMoney: boolean): string {
  const shown = isMoney && number.toFixed(Math.min(scale ?? 0, 20));
  if (shown && Math.abs(number - Number(shown)) < 1e-9) return shown.replace(/^-(?=[0.]*$)/, '');
  const text = String(number);
  return text.length <= 15 || Number.isInteger(number) ? text : String(Number(number.toPrecision(15)));
}

/** A number as its format means it. A format never rounds it. */
export function formattedValue(
  number: number,
  { kind, currency, scale, sides, mask }: CellFormat,
  from1904: boolean,
): Value {
  if (kind === 'duration' || (kind === 'time' && (number < 0 || (number >= 1 && number < LONGEST_TIME))))
    return { kind: 'duration', text: duration(number) };
  if (kind === 'time' && number >= 0 && number < 1)
    return { kind, text: serialDate(100 + number)!.slice(11) || '00:00:00' };
  const date = (kind === 'date' || kind === 'time') && serialDate(number, from1904);
  if (date) return { kind: 'date', text: date };
  const isMoney = kind === 'number' && (currency !== undefined || scale === 2);
  const side = sides[number < 0 ? 1 : 0];
  const value: Stated = { kind: 'number', text: digitsOf(side ? Math.abs(number) : number, scale, isMoney) };
  if (kind === 'code' && Number.isSafeInteger(number) && number >= 0) {
    const digits = [...value.text.padStart(mask.replace(/\D/g, '').length, '0')];
    const code = [...mask]
      .reverse()
      .map((mark) => (mark === '0' ? digits.pop() : mark))
      .reverse()
      .join('');
    // "00" only pads a small number, and longer masks spell codes.
    return mask.length > 2 ? digits.join('') + code : value;
  }
  if (kind === 'percent') return { ...value, percent: true };
  return isMoney || side ? { ...value, currency, side, money: true } : value;
}
