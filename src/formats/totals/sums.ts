import type { Amounts } from './amounts';

/** How well a row's figures agree with what some other rows make. */
export interface Agreement {
  /** How unlikely that is by chance. */
  bits: number;
  /** The columns that agree, and those of them that do not merely follow another, as tax follows a price. */
  matches: number;
  independent: number;
  /** Columns that hold neither the sum nor something like an average of the parts. */
  misses: number;
  /** Columns with a figure that do not agree, for either reason. */
  others: number;
}

/** A row that adds up a run of the rows on one side of it. */
export interface Sum extends Agreement {
  row: number;
  /** The far end of the run, and how many rows in it are not totals themselves. */
  end: number;
  parts: number;
  /** Whether the run begins at an edge of the table, a heading or another total; and whether it is all the other rows. */
  aligned: boolean;
  whole: boolean;
}

/** How far back a run is looked for, row by row: for any row, and for one that looks like a total. */
const REACH = { signed: 12, any: 5000 };
const MOST_BOUNDARIES = 200;

/** Compares a row with the sum of some parts, each added or, by `signs`, taken away. */
export function agreement(amounts: Amounts, row: number, parts: ArrayLike<number>, signs?: number[]): Agreement {
  const found = { bits: 0, matches: 0, independent: 0, misses: 0, others: 0 };
  const shares: number[] = [];
  amounts.columns.forEach((values, column) => {
    const total = values[row]!;
    if (!total) return;
    let [sum, size, low, high, filled, first] = [0, 0, Infinity, -Infinity, 0, 0];
    for (let i = 0; i < parts.length; i++) {
      const value = values[parts[i]!]!;
      sum += signs ? signs[i]! * value : value;
      size += Math.abs(value);
      [low, high] = [Math.min(low, value), Math.max(high, value)];
      if (value) filled++;
      first ||= value;
    }
    const miss = Math.abs(total - sum);
    if (miss > amounts.tolerance(column, total, parts.length)) {
      found.others++;
      if (total < low || total > high) found.misses++;
      return;
    }
    found.matches++;
    if (shares.some((share) => Math.abs(share - first / total) < Math.abs(share) * 0.005)) return;
    shares.push(first / total);
    found.independent++;
    // A figure that merely repeats one part, or doubles it, tells little.
    const bits = amounts.bits(column, size / filled, miss);
    found.bits += filled < 2 || low === high ? Math.min(3, bits) : bits + Math.log2(filled) - 1;
  });
  return found;
}

interface Search {
  /** Rows that are not parts: totals and headings. Those accepted are added. */
  skipped: Uint8Array;
  /** Whether a row has some sign of being a total, and so earns a longer search. */
  isMarked(row: number): boolean;
  /** Whether a row is no part of a sum, though it is not proven to be one. */
  isEdge(row: number): boolean;
  accept(sum: Sum): boolean;
}

/** Goes through rows in the given order, and offers each that adds up a run of those before it. */
export function findSums(amounts: Amounts, order: Int32Array, { skipped, isMarked, isEdge, accept }: Search): void {
  const { columns, grains } = amounts;
  const leaves = new Int32Array(order.length);
  const running = new Float64Array(columns.length);
  const boundaries = [{ at: 0, sums: running.slice() }];
  let count = 0;
  let left = 0;
  for (let i = 0; i < order.length; i++) left += 1 - skipped[order[i]!]!;
  // In a long table, small whole numbers add up by chance all the time.
  const telling = [...columns.keys()]
    .filter((column) => order.length < 2000 || amounts.bits(column, grains[column]!.usual, 0) >= 5)
    .slice(0, 8);
  const every = [...columns.keys()];

  function startsFor(row: number, marked: boolean): number[] | undefined {
    let starts: number[] | undefined;
    const chosen = marked ? every : telling;
    for (let n = 0; n < chosen.length; n++) {
      const column = chosen[n]!;
      const values = columns[column]!;
      const { signed } = grains[column]!;
      const total = values[row]!;
      if (!total) continue;
      const widest = amounts.tolerance(column, total, count);
      for (let i = boundaries.length - 1; i >= 0; i = marked || i === 0 ? i - 1 : 0) {
        const { at, sums } = boundaries[i]!;
        if (at < count && Math.abs(total - running[column]! + sums[column]!) <= widest) (starts ??= []).push(at);
      }
      const farthest = Math.max(0, count - (signed && !marked ? REACH.signed : REACH.any));
      for (let at = count - 1, sum = 0; at >= farthest && (signed || sum < total); at--) {
        sum += values[leaves[at]!]!;
        const miss = Math.abs(total - sum);
        if (
          miss <= widest &&
          (marked || at < count - 1) &&
          values[leaves[at]!] &&
          miss <= amounts.tolerance(column, total, count - at)
        )
          (starts ??= []).push(at);
      }
    }
    return starts;
  }

  function bestFor(row: number): Sum | undefined {
    const starts = startsFor(row, isMarked(row));
    if (!starts) return undefined;
    const sums = [...new Set(starts)].slice(0, 12).map((at): Sum => ({
      ...agreement(amounts, row, leaves.subarray(at, count)),
      row,
      end: leaves[at]!,
      parts: count - at,
      aligned: boundaries.some((boundary) => boundary.at === at),
      whole: at === 0 && left === 0,
    }));
    const worth = ({ bits, misses, aligned }: Sum) => bits - 4 * misses + 4 * Number(aligned);
    return sums.filter(({ matches }) => matches).sort((a, b) => worth(b) - worth(a))[0];
  }

  for (let i = 0; i < order.length; i++) {
    const row = order[i]!;
    if (!skipped[row]) {
      left--;
      const sum = count ? bestFor(row) : undefined;
      if (sum && accept(sum)) skipped[row] = 1;
    }
    if (!skipped[row] && !isEdge(row)) {
      leaves[count++] = row;
      for (let column = 0; column < columns.length; column++) running[column]! += columns[column]![row]!;
    } else if (boundaries.at(-1)!.at < count && boundaries.push({ at: count, sums: running.slice() }) > MOST_BOUNDARIES)
      boundaries.splice(1, 1);
  }
}
