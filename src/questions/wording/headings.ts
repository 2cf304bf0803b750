import { shapeOf } from '../../catalog/shape';
import type { Table } from '../../catalog/table';
import { plainHeading } from '../../text/headings';
import { quoted } from '../../text/wording';
import { shortName } from '../shapes/survey-names';

const MONTH =
  /^(Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|Sep(t|tember)?|Oct(ober)?|(Nov|Dec)(ember)?)$/;

/** A survey's short name for a question, if no other has the same. */
function inSurvey(table: Table, name: string): string | undefined {
  const survey = shapeOf(table, 'survey');
  if (!survey) return undefined;
  const shortOf = (heading: string) => {
    if (heading.includes('?') && heading === survey.recommend) return 'recommend score';
    if (heading.includes('?') && heading === survey.comments) return 'comment';
    return shortName(
      heading,
      survey.scales.find(({ column }) => column === heading),
    );
  };
  const short = shortOf(name);
  if (!short || table.columns.some((other) => other.name !== name && (shortOf(other.name) ?? other.name) === short))
    return undefined;
  return /^\p{Lu}/u.test(short) ? quoted(short) : short;
}

/** A heading as it would be said. Short capitals, as in MPG and pH, stay, and so does a month's. */
export function headingSaid(table: Table, name: string, hasUnit: boolean): string {
  const heading = plainHeading(name);
  const short = inSurvey(table, name);
  if (short ?? heading.includes('?')) return short ?? quoted(heading);
  const spaced = (hasUnit ? heading.replace(/(?<=\S)\s*[([][^)\]]{1,8}[)\]]$/, '') : heading)
    .replace(/_/g, ' ')
    .replace(/(?<=\p{L}\p{Ll})(?=\p{Lu})/gu, ' ');
  return spaced
    .split(' ')
    .map((word) =>
      /^(\p{Lu}{2,4}|\p{Ll}\p{Lu}+|\p{Lu}\d+)$/u.test(word) || MONTH.test(word) ? word : word.toLowerCase(),
    )
    .join(' ');
}
