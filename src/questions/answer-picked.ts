import { runQuery } from '../catalog/run-query';
import type { Finder } from '../search/finder';
import {
  answerReading,
  asLatest,
  changeChart,
  concluded,
  declined,
  NOTHING_TO_SPLIT,
  type Asking,
  type BuiltInAnswer,
} from './answer-reading';
import { mostTellingFirst } from './change/breakdown';
import { ChangeInResult, changeTitle } from './change/change-in-result';
import { lexiconFor } from './load-lexicon';
import type { Picked, Reading } from './reading';
import { say } from './say';
import { Labels } from './wording/labels';

async function answerChange(picked: Extract<Picked, { kind: 'change' }>, asking: Asking): Promise<BuiltInAnswer> {
  const { catalog, authorship, signal } = asking;
  const source = catalog.result(picked.resultId);
  if (!source) return declined('The result that this was about has been deleted.');
  const change = new ChangeInResult(source, catalog);
  const periods = await change.periods(signal);
  const [before, after] = [picked.before, picked.after].map((given) => periods.find(({ value }) => value === given));
  if (!before || !after) return declined('That result does not have both of those periods.');
  const all = change.breakdowns(before, after);
  const [best, ...others] = picked.by
    ? all.filter(({ by }) => by === picked.by)
    : await mostTellingFirst(all, catalog, signal);
  if (!best) return declined(NOTHING_TO_SPLIT);
  const title = changeTitle(before, after, best.by);
  const trend = { resultId: source.id, by: best.by, before: before.value, after: after.value };
  const result = await runQuery(catalog, best.sql, { ...authorship, title, change: { trend } }, signal);
  if (result.rowCount) catalog.update(result, { chart: changeChart(result) });
  const { finding, assumptions } = await change.wordsFor(result, before, after, best.by);
  return {
    ...(await concluded(result, title, finding, assumptions, asking)),
    alternatives: others.slice(0, 3).map(({ by }) => ({ label: `By ${by}`, picked: { ...picked, by } })),
  };
}

/** Words for a picked question. A model may later be sent them, so they hold no value that it may not see. */
export async function questionFor(picked: Picked, finder: Finder): Promise<string> {
  if (picked.kind === 'change') return `Why did it change${picked.by ? `, by ${picked.by}` : ''}?`;
  const lexicon = await lexiconFor(finder, finder.catalog.result(picked.reading.table));
  if (!lexicon.fits(picked.reading)) return 'A question about a table that has changed';
  const labels = new Labels(picked.reading, lexicon);
  return labels.mayBeQuoted ? say(picked.reading, lexicon) : labels.withoutValues;
}

async function answerIfFits(reading: Reading, finder: Finder, asking: Asking): Promise<BuiltInAnswer> {
  const lexicon = await lexiconFor(finder, finder.catalog.result(reading.table));
  return lexicon.fits(reading)
    ? answerReading(reading, lexicon, asking)
    : declined('A table or column that this needs is no longer here.');
}

export async function answerPicked(picked: Picked, finder: Finder, asking: Asking): Promise<BuiltInAnswer> {
  if (finder.knowledge.settings.getState().verifiedOnly)
    return declined('This workspace answers with verified queries only.');
  const answer =
    picked.kind === 'change' ? await answerChange(picked, asking) : await answerIfFits(picked.reading, finder, asking);
  return picked.latest ? asLatest(answer, asking) : answer;
}
