import { viewOf } from '../bytes';
import { withRoom, type ByteSet } from './byte-set';
import { Cells } from './cells';
import { Forms } from './forms';
import type { Grid, GridBuilder } from './grid';

type PackedCells = Pick<Cells, 'codes' | 'digits'> &
  Pick<Forms, 'templates'> & { texts: Pick<ByteSet, 'count' | 'bytes' | 'offsets' | 'tags'> };

/** Rows of plain text cells, in a shape that can go from one worker to another. */
export type PackedRows = Pick<Grid, 'lines' | 'lengths' | 'looks'> & { columns: PackedCells[] };

export function packRows(builder: GridBuilder): PackedRows {
  const { lines, lengths, looks, columns } = builder.finish();
  const packed = columns.map(({ codes, digits, forms: { templates, texts } }) => {
    const { count, bytes, offsets, tags } = texts;
    return { codes, digits, templates, texts: { count, bytes, offsets, tags } };
  });
  return { lines, lengths, looks, columns: packed };
}

/** The memory that can be handed over instead of copied. */
export const buffersOf = ({ columns }: PackedRows) => [
  ...new Set(columns.flatMap(({ codes, digits, texts }) => [codes.buffer, digits.buffer, texts.bytes.buffer])),
];

/** Each form is looked up once, and its cells take the number that it has here. */
function appendCells(into: Cells, start: number, { codes, digits, texts, templates }: PackedCells): void {
  const view = viewOf(texts.bytes);
  const here = new Uint32Array(texts.count);
  let differs = false;
  for (let form = 1; form < texts.count; form++) {
    const found = into.forms.find(view, texts.offsets[form] ?? 0, texts.offsets[form + 1] ?? 0, 0);
    // A template here may be exact there, since each side judged by its own first example.
    if (into.forms.templates.has(found) === templates.has(form)) here[form] = found;
    else differs = true;
  }
  const end = start + codes.length;
  const own = (into.codes = withRoom(into.codes, end, 1));
  for (let row = 0; row < codes.length; row++) own[start + row] = here[codes[row]!]!;
  if (digits.length) (into.digits = withRoom(into.digits, own.length, 1)).set(digits, start);
  if (!differs) return;
  const theirs = new Cells(new Forms(templates), codes, digits);
  Object.assign(theirs.forms.texts, texts);
  for (let row = 0; row < codes.length; row++)
    if (codes[row] && !own[start + row]) into.put(start + row, theirs.at(row));
}

/** Adds rows below those that a grid has, with their lines moved down by `shift`. */
export function appendRows(builder: GridBuilder, { columns, lines, lengths, looks }: PackedRows, shift: number): void {
  for (const [i, cells] of columns.entries())
    if (cells.texts.count > 1) appendCells(builder.column(i), builder.place, cells);
  for (let row = 0; row < lines.length; row++) builder.endRow(lines[row]! + shift, lengths[row]!);
  for (const [line, look] of looks) builder.looks.set(line + shift, look);
}
