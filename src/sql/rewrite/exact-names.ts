import { lex } from '../lexer';
import { sameName } from '../names';
import { plainName } from '../quote';

const lettersOf = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** A query in which each name that differs from just one of these in spaces and punctuation alone is that one. */
export function withExactNames(sql: string, names: string[]): string {
  const byLetters = Map.groupBy(new Set(names), lettersOf);
  return lex(sql).reduceRight((text, { kind, value, start, end }) => {
    const isName = kind === 'name' || (kind === 'word' && value.includes('_') && sql[end] !== '(');
    const [meant, another] = (isName && byLetters.get(lettersOf(value))) || [];
    return meant && !another && !sameName(meant, value)
      ? text.slice(0, start) + plainName(meant) + text.slice(end)
      : text;
  }, sql);
}
