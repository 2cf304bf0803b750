import { strToU8, zipSync } from 'fflate';
import type { Package } from '../archive';
import { bytesOf } from '../bytes';
import { openOtherBook } from './other-books';
import type { Sheet } from './sheet';
import { wholePart } from './xlsx';
import { attribute, elements } from './xml';

/** The lines of a sheet's XML that are hidden or filtered out, and have something in them. */
function hiddenIn(xml: string): { lines: number[]; isFiltered: boolean } {
  const found = { lines: [] as number[], isFiltered: false };
  let line = 1;
  for (const row of elements(xml, 'table-row')) {
    const [times, visibility] = [Number(attribute(row, 'number-rows-repeated') ?? 1), attribute(row, 'visibility')];
    if (visibility && visibility !== 'visible' && row.inner.includes('value-type')) {
      for (let i = 0; i < times; i++) found.lines.push(line + i);
      found.isFiltered ||= visibility === 'filter';
    }
    line += times;
  }
  return found;
}

const withStyles = (content: string) =>
  zipSync(
    {
      'content.xml': strToU8(content),
      'styles.xml': strToU8('<document-styles/>'),
      'META-INF/manifest.xml': strToU8('<manifest/>'),
    },
    { level: 0 },
  );

/** Opens an .ods file. SheetJS reads its cells, but needs a part for styles and does not say which rows are hidden. */
export async function openOds(file: Blob, { open, main }: Package): Promise<Sheet[]> {
  const xml = await wholePart(open, main);
  const hidden = [...elements(xml, 'table')].map(({ inner }) => hiddenIn(inner));
  return openOtherBook(open('styles.xml') ? await bytesOf(file) : withStyles(xml)).map((sheet, i) => ({
    ...sheet,
    read: async () => ({
      ...(await sheet.read()),
      hiddenLines: hidden[i]?.lines ?? [],
      isFiltered: hidden[i]?.isFiltered ?? false,
    }),
  }));
}
