import { is } from '../../sql/lexer';
import { withoutDirection } from '../../sql/scopes';
import type { Node } from '../../sql/tree';
import { boundsOf, ignoresFrame, type WindowSpec } from '../../sql/windows';
import { listed } from '../../text/wording';

type Words = (nodes: Node[]) => string;

const PLACES: Record<string, (given: string[]) => string> = {
  row_number: () => 'its place (1, 2, 3, even among ties)',
  rank: () => 'its rank (ties share one, and leave a gap)',
  dense_rank: () => 'its rank (ties share one, with no gap)',
  percent_rank: () => 'its rank as a share, from 0 to 1',
  cume_dist: () => 'the share of rows up to it',
  ntile: ([count]) => `which of ${count} equal bands it is in`,
  lag: ([value, count = '1', otherwise]) =>
    `${value} from ${count === '1' ? 'the row' : `${count} rows`} before${otherwise ? ` (or else ${otherwise})` : ''}`,
  lead: ([value, count = '1', otherwise]) =>
    `${value} from ${count === '1' ? 'the row' : `${count} rows`} after${otherwise ? ` (or else ${otherwise})` : ''}`,
};

function frameWords(spec: WindowSpec, words: Words): string {
  const { unit, from, to, excludes, isWhole } = boundsOf(spec);
  const bound = (nodes: Node[] | undefined, otherwise: string) => {
    if (!nodes) return otherwise;
    const isBefore = is(nodes.at(-1), 'preceding');
    if (is(nodes[0], 'unbounded')) return isBefore ? 'the first row' : 'the last row';
    if (is(nodes[0], 'current')) return current;
    const amount = words(nodes.slice(0, -1));
    const step = { rows: ' row', groups: ' group of ties' }[unit] ?? '';
    return `${amount}${amount === '1' ? step : step.replace(/row|group/, '$&s')} ${isBefore ? 'before' : 'after'}`;
  };
  const current = unit === 'rows' ? 'this one' : 'this one and its ties';
  const span = isWhole ? 'over all the rows' : `from ${bound(from, 'the first row')} to ${bound(to, current)}`;
  return excludes
    ? `${span}, ${words(spec.frame.slice(spec.frame.findIndex((node) => is(node, 'exclude'))))
        .toLowerCase()
        .replace('exclude', 'leaving out the')}`
    : span;
}

/** A window function in words. `figure` is how it would read without its window. */
export function windowWords(name: string, given: string[], figure: string, spec: WindowSpec, words: Words): string {
  const order = spec.order.map(
    (key) => `${words(withoutDirection(key))}${key.some((node) => is(node, 'desc')) ? ', highest first' : ''}`,
  );
  const ends = { first_value: `the first ${given[0]}`, last_value: `the last ${given[0]}` }[name];
  return [
    ignoresFrame(name) ? PLACES[name]!(given) : `${ends ?? figure} ${frameWords(spec, words)}`,
    spec.partition.length && `within each ${listed(spec.partition.map(words))}`,
    order.length && `in order of ${order.join(', then ')}`,
  ]
    .filter(Boolean)
    .join(' ');
}
