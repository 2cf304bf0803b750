import type { Scale } from '../../catalog/records/shape';
import { stem } from '../../search/terms';
import { plainHeading } from '../../text/headings';
import { wordsOf } from '../../text/words';

/** Words that only make a heading a question. */
const ASKING = new Set(
  `a an the of in on at to for from with as by about and or that this these those it its is are was were be been am do does did have has had
  i me my we us our you your they them their he she his her how what which who when where why would will could can any there here
  please select tick choose check all apply overall scale rate following statement statements much extent agree disagree satisfied likely else like tell`.split(
    /\s+/,
  ),
);
export const isAskingWord = (word: string) => ASKING.has(word) || /^q?\d+$/.test(word);

/** The statement in a heading of a block: after its question, in square brackets or past a dash or a colon. */
const statementIn = (heading: string) =>
  /\[([^\]]+)\]\s*$/.exec(heading)?.[1] ?? /^.{20,}?[?.:]\s*[-–:]\s+(.+)$/.exec(heading)?.[1];

/** The words that say what a heading is about. */
export const topicWords = (heading: string) =>
  wordsOf(statementIn(heading) ?? plainHeading(heading).replace(/\([^)]*\)/g, '')).filter(
    (word) => !isAskingWord(word),
  );

export const topicStems = (heading: string) => topicWords(heading).map(stem);

const LONGEST_SHORT = 4;
const NOUNS: Record<string, string> = {
  satisfied: 'satisfaction',
  important: 'importance',
  happy: 'happiness',
  confident: 'confidence',
};

export const nounFor = ({ highWord }: Scale): string | undefined => NOUNS[highWord];

/** A short name for a heading that is a whole question: its statement, or the words that it is about. */
export function shortName(heading: string, scale?: Scale): string | undefined {
  const statement = statementIn(heading);
  if (statement) return statement;
  const text = plainHeading(heading).replace(/^Q?\d+[a-z]?[.):]\s+/i, '');
  const isStatement = scale && /^(I|My|We|Our|The) /.test(text);
  if (!text.includes('?') && !isStatement && text.split(' ').length <= LONGEST_SHORT + 1) return undefined;
  const asked = /^(?:which|what) (?:of (?:these|the following|our) )?(.+?) (?:do|did|are|is|have|would|were)\b/i.exec(
    text,
  )?.[1];
  const words = topicWords(heading);
  const noun = scale && nounFor(scale);
  if (asked && asked.split(' ').length <= 3 && topicWords(asked).length) return asked.toLowerCase();
  if (noun && words.length <= 2) return [...words, noun].join(' ');
  // Otherwise it is the question alone, without its number and its instructions.
  return /^[^?]+\?/.exec(text)?.[0] ?? text.replace(/\.$/, '');
}
