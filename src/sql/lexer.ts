export interface Token {
  kind: 'word' | 'name' | 'text' | 'number' | 'parameter' | 'symbol' | 'comment';
  /** A word in lower case; a quoted name or a text without its quotes; anything else as written. */
  value: string;
  start: number;
  end: number;
}

const PATTERNS: [Token['kind'], RegExp][] = [
  ['comment', /--[^\n\r]*/y],
  ['text', /[eE]'(?:[^'\\]|\\[^]|'')*'?|'(?:[^']|'')*'?|\$([\p{L}_]\w*|)\$[^]*?(?:\$\1\$|$)/uy],
  ['name', /"(?:[^"]|"")*"?/y],
  ['number', /(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d+)?/y],
  ['parameter', /\$\w+|\?/y],
  ['word', /(?:[A-Za-z_]|[^\p{ASCII}\s])(?:[\w$]|[^\p{ASCII}\s])*/uy],
  ['symbol', /::|<>|!=|<=|>=|==|\|\||->>|->|:=|=>|\/\/|\*\*|[^]/y],
];

function blockCommentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark; (mark = marks.exec(sql));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}

function valueOf(kind: Token['kind'], text: string): string {
  if (kind === 'word') return text.toLowerCase();
  if (kind === 'name') return text.replace(/^"|"$/g, '').replaceAll('""', '"');
  if (kind !== 'text') return text;
  return text.startsWith('$')
    ? text.replace(/^\$[^$]*\$|\$[^$]*\$$/g, '')
    : text.replace(/^e?'|'$/gi, '').replaceAll("''", "'");
}

/** Splits SQL, finished or not, into tokens. It serves editing and explaining; the engine alone decides what may run. */
export function lex(sql: string, { comments = false } = {}): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < sql.length;) {
    if (/\s/.test(sql[start]!)) {
      start++;
      continue;
    }
    let kind: Token['kind'] = 'comment';
    let end = sql.startsWith('/*', start) ? blockCommentEnd(sql, start) : 0;
    for (const [candidate, pattern] of PATTERNS) {
      if (end) break;
      pattern.lastIndex = start;
      if (pattern.test(sql)) [kind, end] = [candidate, pattern.lastIndex];
    }
    if (comments || kind !== 'comment') tokens.push({ kind, value: valueOf(kind, sql.slice(start, end)), start, end });
    start = end;
  }
  return tokens;
}

/** Whether a token is one of these unquoted words or symbols. */
export const is = (token: { kind: string; value: string } | undefined, ...values: string[]) =>
  (token?.kind === 'word' || token?.kind === 'symbol') && values.includes(token.value);

export const isName = (token: { kind: string } | undefined) => token?.kind === 'word' || token?.kind === 'name';

/** Everything in the SQL that could name a table, in lower case. DuckDB also accepts FROM 'name', even in pieces. */
export function mentionedNames(sql: string): Set<string> {
  const names: string[] = [];
  lex(sql).forEach((token, i, tokens) => {
    if (token.kind === 'text' && tokens[i - 1]?.kind === 'text') names.push(names.at(-1) + token.value);
    else if (isName(token) || token.kind === 'text') names.push(token.value);
  });
  return new Set(names.map((name) => name.toLowerCase()));
}
