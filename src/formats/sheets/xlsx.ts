import type { Package, PartOpener } from '../archive';
import { regionOf } from '../layout/range';
import { Unreadable } from '../read-types';
import { decoded } from '../text/encoding';
import { builtInFormat, cellFormat } from './cell-formats';
import { emptyContent, type Sheet } from './sheet';
import { readXlsxSheet, richText, type Shared, type Style } from './xlsx-sheet';
import { attribute, element, elements, isSet, xmlPieces } from './xml';

export async function wholePart(open: PartOpener, path: string): Promise<string> {
  const part = open(path);
  let text = '';
  for await (const chunk of part ? decoded(part) : []) text += chunk;
  return text;
}

/** Where a part's relationships lead: by their ids, with their types. */
async function linksOf(open: PartOpener, path: string) {
  const xml = await wholePart(open, path.replace(/[^/]*$/, '_rels/$&.rels'));
  return [...elements(xml, 'Relationship')].map((link) => ({
    id: attribute(link, 'Id'),
    type: attribute(link, 'Type')?.replace(/^.*\//, ''),
    path: decodeURIComponent(new URL(attribute(link, 'Target') ?? '', `file:///${path}`).pathname.slice(1)),
  }));
}

function stylesOf(xml: string): Style[] {
  const within = (list: string, name: string) => [...elements(element(xml, list)?.inner ?? '', name)];
  const formats = new Map(
    within('numFmts', 'numFmt').map((one) => [attribute(one, 'numFmtId'), attribute(one, 'formatCode')]),
  );
  const bold = within('fonts', 'font')
    .map(({ inner }) => element(inner, 'b'))
    .map((b) => b && !/^(0|false)$/.test(attribute(b, 'val') ?? ''));
  return within('cellXfs', 'xf').map((style) => {
    const id = attribute(style, 'numFmtId');
    return {
      format: cellFormat(formats.get(id) ?? builtInFormat(Number(id))),
      bold: Boolean(bold[Number(attribute(style, 'fontId'))]),
      indent: Number(attribute(element(style.inner, 'alignment'), 'indent') ?? 0),
    };
  });
}

/** Opens an .xlsx file. Its sheets are read in pieces, since one may hold a million rows. */
export async function openXlsx({ open, main }: Package): Promise<Sheet[]> {
  const textOfPart = (path: string) => wholePart(open, path);
  const book = await textOfPart(main);
  const links = await linksOf(open, main);
  const pathOf = (kind: string) => links.find(({ type }) => type === kind)?.path ?? `xl/${kind}.xml`;
  const shared: Shared = {
    strings: [],
    styles: stylesOf(await textOfPart(pathOf('styles'))),
    from1904: isSet(element(book, 'workbookPr'), 'date1904'),
  };
  const strings = open(pathOf('sharedStrings'));
  for await (const piece of strings ? xmlPieces(strings, 'si') : [])
    for (const { inner } of elements(piece, 'si')) shared.strings.push(richText(inner));

  const sheets = [...elements(book, 'sheet')];
  if (!sheets.length) throw new Unreadable('is a damaged or incomplete workbook (it lists no sheets).');
  return sheets.map((sheet, i) => ({
    name: attribute(sheet, 'name') ?? `Sheet${i + 1}`,
    isHidden: /hidden/i.test(attribute(sheet, 'state') ?? ''),
    async read() {
      const link = links.find(({ id }) => id === attribute(sheet, 'id'));
      if (link && link.type !== 'worksheet') return emptyContent();
      const path = link?.path ?? `xl/worksheets/sheet${i + 1}.xml`;
      const part = open(path);
      if (!part) throw new Unreadable('is damaged.');
      const saved = await readXlsxSheet(part, shared);
      // A program that cannot calculate saves 0 for every formula, and asks for them to be worked out on opening.
      const again = saved.formulasAreZero && isSet(element(book, 'calcPr'), 'fullCalcOnLoad') && open(path);
      const content = again ? await readXlsxSheet(again, shared, false) : saved;
      for (const { path: tablePath } of (await linksOf(open, path)).filter(({ type }) => type === 'table')) {
        const table = element(await textOfPart(tablePath), 'table');
        const region = regionOf(attribute(table, 'ref') ?? '');
        if (region) content.tables.push({ ...region, name: attribute(table, 'displayName') });
        content.isFiltered ||= element(table?.inner ?? '', 'filterColumn') !== undefined;
      }
      return content;
    },
  }));
}
