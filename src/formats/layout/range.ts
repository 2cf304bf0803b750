/** A rectangle of a page. Lines count from 1 and columns from 0; both ends are in it. */
export interface Region {
  top: number;
  bottom: number;
  left: number;
  right: number;
  /** Its name as an Excel table. */
  name?: string;
}

export const WHOLE_PAGE: Region = { top: 1, bottom: Infinity, left: 0, right: Infinity };

export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));

export const columnIndex = (letters: string) =>
  [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Reads "A3:F20", or "A3:F" for every line from the third. */
export function regionOf(range: string): Region | undefined {
  const [, left, top, right, bottom] =
    /^([a-z]{1,3})([1-9]\d*):([a-z]{1,3})([1-9]\d*)?$/i.exec(range.replace(/[\s$]/g, '')) ?? [];
  const region = left && {
    top: Number(top),
    bottom: Number(bottom ?? Infinity),
    left: columnIndex(left),
    right: columnIndex(right!),
  };
  return region && region.top <= region.bottom && region.left <= region.right ? region : undefined;
}

export const rangeOf = ({ top, bottom, left, right }: Region) =>
  `${columnLetters(left)}${top}:${columnLetters(right)}${bottom === Infinity ? '' : bottom}`;

/** A region under the name of the Excel table in it, or cut into those that it holds. Each keeps the lines above it. */
export function byNamedTables(region: Region, named: Region[]): Region[] {
  const inside = named.filter(
    ({ top, left }) => top >= region.top && top <= region.bottom && left >= region.left && left <= region.right,
  );
  return inside.length
    ? inside
        .sort((a, b) => a.top - b.top || a.left - b.left)
        .map((table) => {
          const name = /^(table|tabelle|tableau|tabla|tabella|tabel)_?\d+$/i.test(table.name ?? '')
            ? undefined
            : table.name;
          if (inside.length === 1) return { ...region, name };
          const stacked = inside.filter(({ left, right }) => left <= table.right && right >= table.left);
          const top = Math.max(
            region.top,
            ...stacked.filter(({ bottom }) => bottom < table.top).map(({ bottom }) => bottom + 1),
          );
          return { ...table, name, top, bottom: stacked.at(-1) === table ? region.bottom : table.bottom };
        })
    : [region];
}
