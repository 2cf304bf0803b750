import { is } from '../lexer';
import { applyEdits, isSubquery, nest, type Edit, type Node } from '../tree';

const WITH_OFFSET = /^\s*(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)(:\d\d(?:\.\d+)?)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)\s*$/i;
const COMPARISONS = ['=', '==', '<>', '!=', '<', '<=', '>', '>=', 'between', 'and', 'in'];
const DATE_FUNCTIONS = /^(date_?(diff|sub|trunc|part|add)|age|greatest|least|coalesce|time_bucket)$/;
const isTimeType = (node: Node | undefined) => is(node, 'timestamp', 'timestamptz', 'datetime');

/** The literal as a time on the clock, or nothing if it names no offset. */
function localTime(node: Node | undefined): string | undefined {
  const [, day, time, seconds = ':00', offset] = (node?.kind === 'text' && WITH_OFFSET.exec(node.value)) || [];
  return offset && `local_time('${day} ${time}${seconds}${/^(z|utc)$/i.test(offset) ? '+00' : offset}')`;
}

/** Whether the value at this place is compared with something that is not a text column. */
function comparedWithTime(run: Node[], at: number, isText: (column: string) => boolean): boolean {
  let before = at - 1;
  if (is(run[before], 'and'))
    before = run.findLastIndex((node, i) => i < at - 1 && is(node, 'between', 'and', 'or', 'where'));
  if (is(run[before], ...COMPARISONS) && !is(run[before], 'and'))
    return !isText(run[before - (is(run[before - 1], 'not') ? 2 : 1)]?.value ?? '');
  return (
    is(run[at + 1], ...COMPARISONS) &&
    !is(run[at + 1], 'and') &&
    !isText(run[at + (is(run[at + 3], '.') ? 4 : 2)]?.value ?? '')
  );
}

function editsIn(sql: string, run: Node[], takesTimes: boolean, isText: (column: string) => boolean): Edit[] {
  return run.flatMap((node, i): Edit[] => {
    if (node.kind === 'group') {
      const [first, second, third] = node.nodes;
      const part =
        is(run[i - 1], 'extract', 'date_part', 'datepart') && first?.value.toLowerCase() === 'epoch' && second;
      const inner =
        DATE_FUNCTIONS.test(run[i - 1]?.value ?? '') ||
        (is(run[i - 1], 'in') && !isSubquery(node) && comparedWithTime(run, i, isText));
      const casts = is(run[i - 1], 'cast', 'try_cast') && is(second, 'as') && isTimeType(third) && localTime(first);
      if (casts) return [{ start: run[i - 1]!.start, end: node.end, text: casts }];
      const edits = editsIn(sql, node.nodes, inner, isText);
      // Only the function of that name is on the clock.
      return part && third ? [{ start: run[i - 1]!.start, end: third.start, text: 'epoch(' }, ...edits] : edits;
    }
    const text = localTime(node);
    if (!text) return [];
    if (isTimeType(run[i - 1])) return [{ start: run[i - 1]!.start, end: node.end, text }];
    if (is(run[i - 1], 'zone') && isTimeType(run[i - 4])) return [{ start: run[i - 4]!.start, end: node.end, text }];
    if (is(run[i + 1], '::'))
      return isTimeType(run[i + 2])
        ? [{ start: node.start, end: run[i + (is(run[i + 3], 'with') ? 5 : 2)]?.end ?? sql.length, text }]
        : [];
    return takesTimes || comparedWithTime(run, i, isText) ? [{ ...node, text }] : [];
  });
}

/** DuckDB drops the offset of a time such as '2026-01-31 10:00-08:00'. This has each one that is used as a time converted to the clock instead. */
export const onTheClock = (sql: string, isText: (column: string) => boolean) =>
  applyEdits(sql, editsIn(sql, nest(sql), false, isText));
