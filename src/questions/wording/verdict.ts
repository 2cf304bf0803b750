import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { clipped, listed } from '../../text/wording';
import { singular } from '../../text/words';
import { sidesOf, type Verdict } from '../reading';
import { testedField } from '../sql/verdict';
import type { Labels } from './labels';

function evidence(verdict: Verdict, figures: Cell[], labels: Labels): string {
  if (verdict.kind === 'compare') {
    const sides = sidesOf(verdict).map((side, i) => {
      const cell = figures[i] ?? null;
      const isNumber = cell !== null && Number.isFinite(Number(cell));
      const value = isNumber ? spokenNumber(cell, labels.unitOf(side.figure)) : (cell ?? 'not known');
      return `${labels.side(side)}${i ? '' : labels.scope} is ${value}`;
    });
    return `The ${sides.join(', and the ')}.`;
  }
  const [matching, all, found] = figures;
  const rows = (count?: Cell) => {
    if (count === '1') return `1 ${singular(labels.rows)}`;
    return `${count === '0' ? 'no' : spokenNumber(count ?? 0)} ${labels.rows}`;
  };
  const thereAre = (count?: Cell) => `There ${count === '1' ? 'is' : 'are'} ${rows(count)}${labels.scope}.`;
  if (!verdict.tests.length) return thereAre(matching);
  if (all === '0') return thereAre(all);
  const field = testedField(labels.reading);
  if (field) return `The ${labels.column(field)}${labels.scope} is ${clipped(found ?? 'empty', 80)}.`;
  const tests = listed(verdict.tests.map((one) => labels.condition(one)));
  return `Of the ${rows(all)}${labels.scope}, ${spokenNumber(matching ?? 0)} ${matching === '1' ? 'matches' : 'match'}: ${tests}.`;
}

/** Yes or no, then the evidence. With nothing to judge by, it is neither. */
export function verdictFinding(verdict: Verdict, [answer, ...figures]: Cell[], labels: Labels): string {
  const said = { true: 'Yes.', false: 'No.' }[answer ?? ''] ?? 'The data cannot say.';
  return `${said} ${evidence(verdict, figures, labels)}`;
}
