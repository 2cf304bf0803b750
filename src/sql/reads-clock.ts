import { isName, lex } from './lexer';

const CLOCK =
  /^(current_(date|time|timestamp)|today|now|get_current_time(stamp)?|localtime(stamp)?|current_localtime(stamp)?|transaction_timestamp)$/i;

/** Whether SQL may give another result on another day. `age` with one argument counts to today. */
export const readsClock = (sql: string) =>
  lex(sql).some((token, i, all) => {
    if (token.kind === 'text') return false;
    return CLOCK.test(token.value) || (isName(token) && /^age$/i.test(token.value) && all[i + 1]?.value === '(');
  });
