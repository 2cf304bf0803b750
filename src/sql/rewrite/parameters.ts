import { quoted } from '../../text/wording';
import { is, lex } from '../lexer';
import { freeName } from '../names';
import { quoteText } from '../quote';
import { applyEdits, type Span } from '../tree';

export const PARAMETER_TYPES = ['text', 'number', 'date', 'boolean'] as const;

export interface Parameter {
  name: string;
  type: (typeof PARAMETER_TYPES)[number];
  default?: string;
}

export const parameterNames = (sql: string) => [
  ...new Set(lex(sql).flatMap((token) => (token.kind === 'parameter' ? [token.value.slice(1)] : []))),
];

const isDate = (text: string) =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(`${text}T00:00Z`).toJSON()?.startsWith(text);

function literal({ name, type }: Parameter, value: string): string {
  const text = value.trim();
  if (type === 'text') return quoteText(value);
  if (type === 'number' && /^-?(\d+\.?\d*|\.\d+)$/.test(text)) return text.startsWith('-') ? `(${text})` : text;
  if (type === 'date' && isDate(text)) return `DATE '${text}'`;
  if (type === 'boolean' && /^(true|false)$/i.test(text)) return text.toUpperCase();
  throw new Error(
    `${quoted(name)} must be ${{ number: 'a number', date: 'a date such as 2026-01-31', boolean: 'true or false' }[type]}, not ${quoted(value)}.`,
  );
}

const substitute = (sql: string, spell: (name: string) => string) =>
  applyEdits(
    sql,
    lex(sql).flatMap((token) => (token.kind === 'parameter' ? [{ ...token, text: spell(token.value.slice(1)) }] : [])),
  );

/** Binds each $name to one value of its type. A value can never be more than that, and the SQL stays readable. */
export function bind(sql: string, parameters: Parameter[], values: Record<string, string>): string {
  const unknown = Object.keys(values).find((name) => !parameters.some((parameter) => parameter.name === name));
  if (unknown !== undefined) throw new Error(`This query has no parameter called ${quoted(unknown)}.`);
  return substitute(sql, (name) => {
    const parameter = parameters.find((other) => other.name === name);
    const value = Object.hasOwn(values, name) ? values[name] : parameter?.default;
    if (!parameter || value === undefined) throw new Error(`${quoted(name)} needs a value.`);
    return literal(parameter, value);
  });
}

const STAND_INS = { text: "'1'", number: '1', date: "DATE '2000-01-01'", boolean: 'TRUE' };

/** The SQL with harmless values, to see whether it still fits the tables. */
export const withStandIns = (sql: string, parameters: Parameter[]) =>
  substitute(sql, (name) => STAND_INS[parameters.find((parameter) => parameter.name === name)?.type ?? 'text']);

/** The values that a query compares with or limits by, as parameters that it could have. */
export function possibleParameters(sql: string): (Parameter & Span)[] {
  const tokens = lex(sql);
  const taken = parameterNames(sql);
  return tokens.flatMap((token, i) => {
    const at = is(tokens[i - 1], 'date') ? i - 1 : i;
    const comparison = is(tokens[at - 1], '=', '<>', '!=', '<', '<=', '>', '>=', 'like', 'ilike', 'limit');
    if (!comparison || (token.kind !== 'text' && token.kind !== 'number')) return [];
    const subject = tokens
      .slice(0, is(tokens[at - 1], 'limit') ? at : at - 1)
      .findLast((other) => other.kind === 'word' || other.kind === 'name');
    const name = freeName(
      subject?.value
        .toLowerCase()
        .replace(/\W+/g, '_')
        .replace(/^\d|^_*$/, 'value') ?? 'value',
      taken,
    );
    taken.push(name);
    const type = token.kind === 'number' ? 'number' : isDate(token.value) ? 'date' : 'text';
    return [{ name, type, default: token.value, start: tokens[at]!.start, end: token.end }];
  });
}
