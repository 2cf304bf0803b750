import { LIMITS } from '../limits';
import { Unreadable } from '../read-types';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

/** Marks a string as a number that a double would not hold exactly. It is a non-character, so no text has it. */
const EXACT = '\ufdd0';

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A JSON number as it was written. */
export const numberText = (value: Json) =>
  typeof value === 'number'
    ? String(value)
    : typeof value === 'string' && value[0] === EXACT
      ? value.slice(1)
      : undefined;

export const jsonText = (value: Json) => JSON.stringify(value).replace(/"\ufdd0([^"]*)"/g, '$1');

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const LONG_NUMBER = new RegExp(`${STRING}|(-?\\d[\\d.]{15,}(?:[eE][+-]?\\d+)?)`, 'g');
const SLIP = new RegExp(
  `${STRING}|(\\/\\/.*|\\/\\*[^]*?\\*\\/|^\\s*\`\`\`.*|,(?=\\s*(?:[\\]}]|(?![^]))))|(-?Infinity|NaN)`,
  'gm',
);

function checkDepth(value: Json, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > LIMITS.nesting) throw new Unreadable(`is nested more deeply than the limit of ${LIMITS.nesting} levels.`);
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

/** Parses JSON with long numbers exact. Comments, trailing commas, code fences and Python's NaN are forgiven. */
export function parseJson(text: string): Json {
  const exact = (source: string) =>
    JSON.parse(
      /[\d.]{16}/.test(source)
        ? source.replace(LONG_NUMBER, (all, number?: string) => (number ? `"${EXACT}${number}"` : all))
        : source,
    ) as Json;
  let value: Json;
  try {
    value = exact(text);
  } catch {
    value = exact(
      text.replace(SLIP, (all, slip?: string, special?: string) =>
        slip ? slip.replace(/./g, ' ') : special ? `"${all}"` : all,
      ),
    );
  }
  // A flat record need not be walked.
  if (text.includes('[') || text.includes('{', 1)) checkDepth(value);
  return value;
}
