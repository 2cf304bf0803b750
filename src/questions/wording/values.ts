import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { clipped, dayInWords, momentInWords } from '../../text/wording';
import { shortfall } from '../calendar';
import { timeGroupOf } from '../change/change-reading';
import { isDate, isMeasure } from '../lexicon';
import { periodAround, periodOf } from '../period';
import type { Figure, Grouping } from '../reading';
import type { Labels } from './labels';

export function groupValue(cell: Cell, { unit, band }: Grouping): string {
  if (cell === null) return '(empty)';
  if (band) return `${spokenNumber(cell)} to ${spokenNumber(Number(cell) + band)}`;
  if (unit === 'hour') return `${cell}:00`;
  const date = unit && /^(\d{4})-(\d\d)-(\d\d)/.exec(cell);
  if (date && unit === 'day') return dayInWords(date[0]);
  return date ? periodOf(unit, Number(date[1]), Number(date[2]), Number(date[3])).label : clipped(cell, 60);
}

export function figureValue(cell: Cell, figure: Figure, labels: Labels): string {
  if (cell === null) return 'empty';
  const ref = figure.of.kind === 'column' ? labels.lexicon.ref(figure.of.field) : undefined;
  if (!ref || isMeasure(ref) || figure.aggregate === 'distinct') return spokenNumber(cell, labels.unitOf(figure));
  return clipped(isDate(ref) ? momentInWords(cell) : cell, 60);
}

export const percent = (fraction: number) => spokenNumber(fraction, { kind: 'percent' });

/** Why a row of a trend covers only part of its period, if it does. */
export function shortfallOf([cell]: Cell[], { reading, lexicon }: Labels): string | undefined {
  const time = timeGroupOf(reading, lexicon);
  return time?.unit && time === reading.groups[0] && cell && /^\d{4}($|-)/.test(cell)
    ? shortfall(lexicon.ref(time.field), periodAround(time.unit, cell))
    : undefined;
}
