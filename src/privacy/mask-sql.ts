import { is, lex } from '../sql/lexer';
import { applyEdits, textAt } from '../sql/tree';

export interface MaskedSql {
  text: string;
  /** Fills the blanks in a model's reply. */
  restore(reply: string): string;
}

/** SQL with numbered blanks for whatever may be a value: its literals, and quoted or dotted names that are not among `known`. */
export function maskSql(sql: string, known: Set<string>): MaskedSql {
  const tokens = lex(sql, { comments: true });
  const risky = tokens.filter(({ kind, value }, i) => {
    if (kind === 'text' || kind === 'number' || kind === 'comment') return true;
    const mayBeValue = kind === 'name' || (kind === 'word' && (is(tokens[i - 1], '.') || /[‘’“”]/.test(value)));
    return mayBeValue && !known.has(value.toLowerCase());
  });
  const blanks = risky.map((token, i) => ({
    ...token,
    text: token.kind === 'comment' ? '' : `$private_${token.kind}_${i}`,
  }));
  return {
    text: applyEdits(sql, blanks),
    restore: (reply) =>
      reply.replace(/\$private_[a-z]+_(\d+)/g, (blank, i: string) =>
        risky[Number(i)] ? textAt(sql, risky[Number(i)]!) : blank,
      ),
  };
}
