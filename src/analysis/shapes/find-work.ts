import type { ShapeChoices, Work } from '../../catalog/records/shape';
import { quoteName } from '../../sql/quote';
import type { Cell } from '../../sql/types';
import { bestOf, medianOf, shareOf, type Studied, type Study } from './study';

const [HOUR, DAY] = [3_600_000, 86_400_000];
/** Dates that are planned, and dates that say nothing of the work. */
const PLANNED =
  /\b(due|deadline|target|promised?|expected|sla|required|needed|eta|planned|scheduled|expir\w*|renew\w*|next)\b/;
const ASIDE = /updat|modif|edited|birth|\bdob\b|\bborn\b|\blast\b|scraped|exported|posted|^value/;
/** Statuses of work that is over, though it may have no end. */
const GIVEN_UP =
  /cancel|reject|declin|withdr|duplicate|void|abandon|won.?t|refund|expired|lost|returned|closed|resolved|done|complete/i;
const NOT_SO = /\b(not\b|un|incomplete|partial|await|pending)/i;
/** A few rows may end before they start, by mistake. */
const IN_ORDER = 0.97;
const MOST_STATUSES = 15;

const timeIn = (row: Cell[], { at }: Studied) =>
  Date.parse(`${row[at]?.replace(' ', 'T')}${row[at]?.includes(' ') ? 'Z' : ''}`);

/** How long after the start each row's other date is. A date with no time is not before a start on its day. */
function gapsAfter(rows: Cell[][], start: Studied, later: Studied): number[] {
  const slack = later.type === 'DATE' ? DAY : 0;
  const gaps = rows.map((row) => timeIn(row, later) - timeIn(row, start)).filter(Number.isFinite);
  return shareOf(gaps, (gap) => gap >= 0 || gap > -slack) >= IN_ORDER && gaps.some((gap) => gap > 0) ? gaps : [];
}

/** The column whose values go with having an end, if one does. */
async function statusOf(study: Study, rows: Cell[][], end: Studied): Promise<Work['status']> {
  const agreement = ({ at }: Studied) => {
    const groups = [
      ...Map.groupBy(
        rows.filter((row) => row[at] !== null),
        (row) => row[at],
      ).values(),
    ];
    const ended = groups.map((some) => shareOf(some, (row) => row[end.at] !== null));
    const isSplit = ended.some((share) => share > 0.5) && ended.some((share) => share < 0.5);
    const right = groups.reduce((sum, some, i) => sum + some.length * Math.max(ended[i] ?? 0, 1 - (ended[i] ?? 0)), 0);
    const all = groups.flat();
    const byChance = Math.max(...[true, false].map((has) => shareOf(all, (row) => (row[end.at] !== null) === has)));
    return isSplit && byChance < 1 ? (right / all.length - byChance) / (1 - byChance) : 0;
  };
  const candidates = study.columns.filter(
    ({ kind, profile }) =>
      kind === 'text' && profile.distinct <= Math.min(MOST_STATUSES, rows.length - 1) && profile.distinct > 1,
  );
  const score = (column: Studied) => agreement(column) + Number(/status|state|stage/.test(column.words)) / 5;
  const column = bestOf(
    candidates.filter((one) => agreement(one) > 0 && score(one) >= 0.8),
    score,
  );
  if (!column) return undefined;
  const name = quoteName(column.name);
  const found = await study.ask<[string, number]>(
    (from) =>
      `SELECT ${name}, count(${quoteName(end.name)}) / count(*) FROM ${from} WHERE ${name} IS NOT NULL GROUP BY 1 ORDER BY count(*) DESC, 1`,
  );
  const isClosed = ([value, ended]: [string, number]) =>
    (ended > 0.5 && !/re-?open/i.test(value)) || (GIVEN_UP.test(value) && !NOT_SO.test(value));
  return {
    column: column.name,
    open: found.filter((one) => !isClosed(one)).map(([value]) => value),
    closed: found.filter(isClosed).map(([value]) => value),
    agrees: found.every((one) => one[1] === Number(isClosed(one))),
  };
}

/** Finds two times, of which the second is later or empty. */
export async function findWork(
  study: Study,
  choice: ShapeChoices['work'],
  ofOrders?: string,
): Promise<Work | undefined> {
  const dates = study.columns.filter(({ kind }) => kind === 'date');
  if (choice === false || dates.length < 2) return undefined;
  const all = await study.firstRows();
  const key = study.named(ofOrders);
  const rows = key ? [...Map.groupBy(all, (row) => row[key.at]).values()].flatMap((lines) => lines.slice(0, 1)) : all;
  const filled = ({ at }: Studied) => shareOf(rows, (row) => row[at] !== null);
  const events = dates.filter(({ words }) => !ASIDE.test(words) && !PLANNED.test(words));
  const chosen = choice && [study.named(choice.start), study.named(choice.end)];
  const start =
    chosen?.[0] ??
    bestOf(
      events.filter((one) => filled(one) >= IN_ORDER),
      (one) => events.filter((other) => gapsAfter(rows, one, other).length).length,
    );
  if (!start) return undefined;
  const gapsOf = (column: Studied) => gapsAfter(rows, start, column);
  const starts = rows.map((row) => timeIn(row, start)).filter(Number.isFinite);
  // A date that is one of a few fixed terms after the start was set, and did not happen.
  const isTerm = (column: Studied) =>
    filled(column) === 1 &&
    gapsOf(column).length > 0 &&
    new Set(gapsOf(column).map((gap) => Math.round(gap / DAY))).size <= 2 &&
    medianOf(gapsOf(column)) >= 6 * DAY;
  const later = events.filter((one) => one !== start && gapsOf(one).length && !isTerm(one));
  // With no blanks to show it, an end has to follow its start closely.
  const mayEnd = (one: Studied) =>
    filled(one) < 1 || (rows.length > 5 && medianOf(gapsOf(one)) < (Math.max(...starts) - Math.min(...starts)) / 4);
  const end =
    chosen?.[1] ??
    bestOf(
      later.filter(mayEnd),
      (one) =>
        Number(filled(one) < 1 && filled(one) > 0.3) * 1e15 + Number(filled(one) > 0.3) * 1e14 + medianOf(gapsOf(one)),
    );
  if (!end) return undefined;
  const usual = medianOf(gapsOf(end));
  const hasTimes = start.type !== 'DATE' && end.type !== 'DATE';
  return {
    kind: 'work',
    start: start.name,
    end: end.name,
    stages: later.filter((one) => one !== end).map(({ name }) => name),
    due: dates.find(
      (one) =>
        one !== end &&
        one !== start &&
        (/\b(due|deadline|target|promised?|sla|required)\b/.test(one.words) || isTerm(one)),
    )?.name,
    unit: !hasTimes || !(usual < DAY) ? 'day' : usual < 2 * HOUR ? 'minute' : 'hour',
    status: filled(end) < 1 ? await statusOf(study, rows, end) : undefined,
  };
}
