/** How a type's values are held as JavaScript numbers, and how DuckDB writes them. */
export interface NumberSpelling {
  kind: 'integer' | 'decimal' | 'double' | 'date' | 'timestamp' | 'boolean';
  /** A decimal's digits after the point, which it is held without. */
  scale: number;
  /** Gives NaN for a value that a number cannot hold exactly. */
  read(text: string): number;
  write(value: number): string;
}

const DAY_MS = 86_400_000;
const safe = (value: number) => (Number.isSafeInteger(value) ? value + 0 : NaN);

const scaled = (kind: 'integer' | 'decimal', scale: number): NumberSpelling => ({
  kind,
  scale,
  read(text) {
    const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d*))?$/.exec(text) ?? [];
    return fraction.length > scale ? NaN : safe(Number(whole + fraction.padEnd(scale, '0')));
  },
  write(value) {
    const digits = String(Math.abs(value)).padStart(scale + 1, '0');
    return `${value < 0 ? '-' : ''}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
  },
});

const SPELLINGS: Record<string, NumberSpelling> = {
  BIGINT: scaled('integer', 0),
  DOUBLE: {
    kind: 'double',
    scale: 0,
    read: (text) => (Number.isFinite(Number(text)) ? Number(text) : NaN),
    write(value) {
      if (value && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16))
        return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
      return Number.isInteger(value) ? `${Object.is(value, -0) ? '-' : ''}${value}.0` : String(value);
    },
  },
  DATE: {
    kind: 'date',
    scale: 0,
    read: (text) => (/^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / DAY_MS : NaN),
    write: (value) => new Date(value * DAY_MS).toISOString().slice(0, 10),
  },
  TIMESTAMP: {
    kind: 'timestamp',
    scale: 0,
    read(text) {
      const [, day, time = '00:00:00', fraction = ''] =
        /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d)(?:\.(\d{1,6})0*)?)?$/.exec(text) ?? [];
      return day ? safe(Date.parse(`${day}T${time}Z`) * 1000 + Number(fraction.padEnd(6, '0'))) : NaN;
    },
    write(value) {
      const micros = ((value % 1e6) + 1e6) % 1e6;
      const fraction = micros ? `.${String(micros).padStart(6, '0').replace(/0+$/, '')}` : '';
      return new Date((value - micros) / 1000).toISOString().slice(0, 19).replace('T', ' ') + fraction;
    },
  },
  BOOLEAN: {
    kind: 'boolean',
    scale: 0,
    read: (text) => Number(text === 'true'),
    write: (value) => String(value === 1),
  },
};

/** Nothing for a type that travels as text, for DuckDB to cast. */
export function numberSpellingOf(type: string): NumberSpelling | undefined {
  const scale = /^DECIMAL\(\d+,(\d+)\)$/.exec(type)?.[1];
  return scale ? scaled('decimal', Number(scale)) : SPELLINGS[type];
}
