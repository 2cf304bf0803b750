import type { Profile, Vocabulary } from '../catalog/profile';
import { MOST_COUNTED } from '../formats/columns/column-figures';
import type { ColumnFigures } from '../formats/read-types';
import { kindOf, type Column } from '../sql/types';
import { counted, listed, quoted } from '../text/wording';
import { placeholderMarks } from './meanings/text-placeholders';
import { spellingGroups } from './spellings';

const spellingsNote = ([first, ...others]: string[][]) =>
  `One value has several spellings: ${listed(first!.map(quoted), 3)}${others.length ? ` (and so ${others.length > 1 ? 'do' : 'does'} ${counted(others.length, 'other')})` : ''}.`;

const CODE = /^(?=.*\p{L})(?=.*\d)\S{4,}$/u;

export function profileColumn(
  column: Column,
  rowCount: number,
  { filled, counts, oddDates, ...figures }: ColumnFigures,
): { profile: Profile; vocabulary?: Vocabulary } {
  const { distinct } = figures;
  const common = counts
    .slice(0, MOST_COUNTED.others)
    .filter(([, count]) => count > 1 || distinct <= MOST_COUNTED.others);
  const profile: Profile = { ...figures, nulls: rowCount - filled, common, notes: [] };
  if (filled === 0) return { profile: { ...profile, notes: rowCount ? ['It has no values.'] : [] } };
  if (oddDates)
    profile.notes.push(
      `${counted(oddDates[0], 'date looks', 'dates look')} wrong or like a placeholder, such as ${oddDates[1]}.`,
    );
  if (kindOf(column.type) !== 'text') return { profile };
  const values = counts.map(([value]) => value);
  profile.placeholders = placeholderMarks(values);
  const some = values.slice(0, 200);
  profile.prose =
    some.reduce(
      (words, value) => words + Math.max(value.split(/\s+/).length, (value.match(/\p{sc=Han}/gu)?.length ?? 0) / 2),
      0,
    ) /
      some.length >=
    5;
  if (distinct > 1 && some.filter((value) => CODE.test(value)).length > some.length * 0.9) profile.codes = true;
  const spellings = profile.prose ? [] : spellingGroups(values).map((group) => group.values);
  if (spellings.length)
    Object.assign(profile, { spellings: spellings.slice(0, 50), notes: [spellingsNote(spellings)] });
  if (some.some((value) => value !== value.trim())) profile.notes.push('Some values start or end with spaces.');
  if (some.filter((value) => /^-?(0|[1-9]\d{0,8})(\.\d+)?$/.test(value)).length > some.length * 0.9)
    profile.notes.push('It holds numbers kept as text.');
  return {
    profile,
    vocabulary: { values: values.filter((value) => value.length <= 100), complete: distinct <= MOST_COUNTED.texts },
  };
}
