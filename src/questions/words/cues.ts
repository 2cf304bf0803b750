import { Value } from '../grammar/categories';
import type { Cues } from '../grammar/rule';
import { isTrusted } from '../guesses';
import type { Lexicon } from '../lexicon';
import { isA, type Mention } from './mention';
import type { Word } from './tokens';

const OF_THE_FILE = /\b(rows?|(in|of|from) (the|this) (file|table|sheet|spreadsheet|data ?set))\b/;
const STATE = /\b(status|stage|state|outcome)$/;

/** What a question as a whole says of how its parts are to be taken. */
export const cuesIn = (words: Word[], mentions: Mention[], lexicon: Lexicon): Cues => ({
  ofFile: OF_THE_FILE.test(words.map(({ text }) => text).join(' ')),
  ofTop: words.some(({ text }) => text === 'top' || text === 'bottom'),
  ofState: mentions.some(
    (one) =>
      isA(Value, one) &&
      one.guesses.every(isTrusted) &&
      'field' in one.meaning.test &&
      STATE.test(lexicon.ref(one.meaning.test.field).words.join(' ')),
  ),
});
