import type { ShapeChoices, Survey } from '../../catalog/records/shape';
import { isInteger } from '../../sql/types';
import { scaleOf } from './scales';
import { bestOf, shareOf, type Studied, type Study } from './study';

const MOST_OPTIONS = 25;
const MOST_LEVELS = 9;

const isSentence = ({ name }: Studied) => name.includes('?') || name.trim().split(/\s+/).length >= 5;

/** A column's options, if its cells are lists of a few that come in many combinations. */
function ticksIn({ name, at }: Studied, rows: (string | null)[][]): Survey['ticks'] {
  const cells = [...new Set(rows.flatMap((row) => row[at] ?? []))];
  for (const separator of [';', '|', ',']) {
    const lists = cells.map((cell) =>
      cell
        .split(separator)
        .map((part) => part.trim())
        .filter(Boolean),
    );
    const uses = [...Map.groupBy(lists.flat(), (option) => option)].sort(([, a], [, b]) => b.length - a.length);
    const options = uses.filter(([, all]) => all.length > 1).map(([option]) => option);
    // "Yes, often" and "Yes, a little" share a word, but always in the same place.
    const moves = options.some(
      (option) => new Set(lists.filter((list) => list.includes(option)).map((list) => list.indexOf(option))).size > 1,
    );
    const isOfOptions = shareOf(lists.flat(), (option) => options.includes(option)) >= 0.75;
    if (options.length > 1 && options.length <= MOST_OPTIONS && moves && isOfOptions)
      return [{ column: name, separator, options: uses.slice(0, MOST_OPTIONS).map(([option]) => option) }];
  }
  return [];
}

/** Finds questions for headings, answers on scales, and cells that list ticked options. */
export async function findSurvey(study: Study, choice: ShapeChoices['survey']): Promise<Survey | undefined> {
  const texts = study.columns.filter(({ kind }) => kind === 'text');
  const scales = texts.flatMap(({ name, profile }) => {
    const values = profile.common.map(([value]) => value);
    return (profile.distinct <= MOST_LEVELS && values.length === profile.distinct && scaleOf(name, values)) || [];
  });
  const questions = study.columns.filter(isSentence);
  const opinions = scales.filter(({ highWord }) => /agree|satisfied|likely/.test(highWord));
  const isSurvey =
    questions.filter(({ name }) => name.includes('?')).length > 2 ||
    opinions.length > 1 ||
    (scales.length > 0 && questions.length > 0);
  if (!(choice ?? isSurvey)) return undefined;
  const rows = await study.firstRows();
  const others = texts.filter(({ name }) => !scales.some(({ column }) => column === name));
  const ticks = others.flatMap((column) => ticksIn(column, rows));
  const outOfTen = study.columns.filter(
    ({ type, profile }) =>
      isInteger(type) && Number(profile.min) >= 0 && Number(profile.max) <= 10 && Number(profile.max) > 7,
  );
  const wordiness = ({ profile: { common } }: Studied) =>
    common.reduce((sum, [value]) => sum + value.split(' ').length, 0) / common.length;
  const written = others.filter(
    (one) =>
      !ticks.some(({ column }) => column === one.name) &&
      (one.profile.prose || (one.profile.nulls > 0 && wordiness(one) > 2)),
  );
  return {
    kind: 'survey',
    scales,
    ticks,
    recommend: outOfTen.find(({ name }) => /recommend|\bnps\b|promoter/i.test(name.replaceAll('_', ' ')))?.name,
    comments: bestOf(written, wordiness)?.name,
  };
}
