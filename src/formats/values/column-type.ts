import { numberText } from '../../text/locale';
import { counted, listed, quoted } from '../../text/wording';
import type { ImportReport } from '../read-types';
import { Census } from './census';
import { planDates } from './date-plan';
import { planNumbers } from './number-plan';
import { AS_WRITTEN, planning, TEXT, type ColumnPlan, type Setting } from './planning';

/** Decides one column's type from all of its values, and reports what that assumed. */
export function planColumn(name: string, census: Census, setting: Setting, report: ImportReport): ColumnPlan {
  const plan = planning(name, census, setting, report);
  const { chosen, column, say, few, typed, staysText, isNamedAs } = plan;
  const { counts, filled, bare } = census;
  // "50 p" and "3 d" are units, unless other letters or bare numbers stand beside them.
  const { flags, count } = census.flagged;
  const areFlags =
    flags.size > 1 ? counts.number > 0 || flags.has('e') : counts.number > 0 && /^[bceru]$/.test([...flags].join());
  if (
    areFlags &&
    !census.statedText &&
    chosen !== 'text' &&
    chosen !== 'date' &&
    few(counts.text - count, counts.number + count)
  ) {
    census.acceptFlags();
    say(
      `${column} has ${counted(count, 'figure')} with a letter beside it (${listed([...flags])}), which marks it as provisional, estimated or the like. The letters were left out.`,
      true,
    );
    return planNumbers(plan, true);
  }
  if (chosen) return chosen === 'text' ? AS_WRITTEN : chosen === 'number' ? planNumbers(plan) : planDates(plan);
  if (census.statedText || filled === 0) return TEXT;
  if (bare.dates === filled && isNamedAs('date')) {
    say(`${column} holds dates written as year, month and day without separators.`);
    return planDates(plan);
  }
  if (few(filled - counts.number, counts.number)) return planNumbers(plan);
  if (few(filled - counts.date, counts.date)) return planDates(plan);
  if (counts.duration && few(filled - counts.duration - counts.time, counts.duration + counts.time))
    return typed('INTERVAL', (reading) =>
      reading.kind === 'duration' || reading.kind === 'time' ? reading.text : undefined,
    );
  for (const kind of ['time', 'boolean'] as const) {
    if (counts[kind] === filled)
      return typed(kind.toUpperCase(), (reading) => (reading.kind === kind ? reading.text : undefined));
  }
  if (census.withUnits > filled * 0.8) return staysText('its numbers have units written beside them', false);
  const mostly = (['number', 'date'] as const).find((kind) => counts[kind] >= filled / 2);
  if (!mostly || isNamedAs('id') || bare.leadingZero) return TEXT;
  return staysText(
    `${counted(filled - counts[mostly], 'value')} of ${numberText(filled)} could not be read as ${mostly}s${census.textExamples.length ? `, such as ${listed(census.textExamples.map(quoted))}` : ''}`,
  );
}
