/** The side of a ledger that an amount is on. */
export type Side = 'Dr' | 'Cr';

export const sideOf = (word: string | undefined): Side | undefined =>
  word ? (/^d/i.test(word) ? 'Dr' : 'Cr') : undefined;

/** A cell whose type its file states. The text is in DuckDB's spelling. */
export interface Stated {
  kind: 'number' | 'date' | 'time' | 'duration' | 'boolean' | 'text';
  text: string;
  currency?: string;
  side?: Side;
  money?: boolean;
  percent?: boolean;
}

/** A cell: text whose type is still to be found (empty for a blank), or a stated value. */
export type Value = string | Stated;

export const textOf = (value: Value | undefined) => (typeof value === 'object' ? value.text : (value ?? ''));

const MARKER =
  /^(#?n\/?a|n\.a\.?|n\/d|n\.d\.|k\.a\.|null|none|nan|nat|nil|missing|unknown|no (data|value)|not (available|applicable|reported|known)|suppressed|withheld|: [a-z]{1,2}|\\n|\(null\)|\(blank\)|<na>|[([](na|[sxdzcn])[)\]]|\*{1,3}|n\.p\.|[-–—]{1,3}|\.{1,3}|…|\?|:|\p{Sc}\s*-|-\s*\p{Sc}|0000-00-00( 00:00:00)?)$/iu;

/** Whether text means "no value" when it stands among numbers or dates. */
export const isMarker = (text: string) => MARKER.test(text);

/** What a spreadsheet writes where a formula failed. */
export const isSheetError = (text: string) =>
  text[0] === '#' &&
  /^#(DIV\/0!|(VALUE|REF|NUM|NULL|SPILL|CALC|FIELD|ERROR|WERT|BEZUG|ZAHL|VALEUR|¡[A-Z/0]+)!|NAME\?|NV|#{2,})$/.test(
    text,
  );

export const parseBoolean = (text: string) => (/^(true|false)$/i.test(text) ? text.toLowerCase() : undefined);

/** Removes padding and joins accents to their letters, so that equal-looking text is equal. */
export function tidy(text: string): string {
  const trimmed = text.includes('\0') ? text.replace(/^[\s\0]+|[\s\0]+$/g, '') : text.trim();
  return composed(trimmed);
}

export const composed = (text: string) =>
  /[\u0300-\u036f]|[\u1100-\u11ff]|[\u3099-\u309a]/.test(text) ? text.normalize('NFC') : text;
