import { Zip, ZipDeflate } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/**
 * The bytes of an .xlsx file as Excel writes one: shared strings, and dates as numbers with a format.
 * @param {string[]} names
 * @param {Iterable<(string | number)[][]>} batches
 */
export function* workbookOf(names, batches) {
  /** @type {Uint8Array[]} */
  const made = [];
  const zip = new Zip((_, bytes) => made.push(bytes));
  /** @param {string} path */
  function part(path) {
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    return (/** @type {string} */ text, isLast = true) => file.push(Buffer.from(text), isLast);
  }
  /** @type {Map<string, number>} */
  const strings = new Map();
  let line = 0;
  /**
   * @param {string | number} value
   * @param {number} column
   */
  function cell(value, column) {
    const place = `<c r="${String.fromCharCode(65 + column)}${line}"`;
    if (typeof value === 'number') return `${place}><v>${value}</v></c>`;
    if (/^\d{4}-/.test(value)) return `${place} s="1"><v>${Date.parse(value) / 86_400_000 + 25_569}</v></c>`;
    return `${place} t="s"><v>${strings.get(value) ?? strings.set(value, strings.size).size - 1}</v></c>`;
  }
  /** @param {(string | number)[]} cells */
  const row = (cells) => `<row r="${++line}" spans="1:${cells.length}">${cells.map(cell).join('')}</row>`;

  part('[Content_Types].xml')('<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>');
  part('xl/workbook.xml')(
    `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets><sheet name="Sales" sheetId="1" r:id="one"/></sheets></workbook>`,
  );
  part('xl/_rels/workbook.xml.rels')(
    `<Relationships><Relationship Id="one" Type="${LINKS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
  );
  part('xl/styles.xml')(`<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`);
  const sheet = part('xl/worksheets/sheet1.xml');
  sheet(`<worksheet ${MAIN}><sheetData>${row(names)}`, false);
  for (const batch of batches) {
    sheet(batch.map(row).join(''), false);
    yield* made.splice(0);
  }
  sheet('</sheetData></worksheet>');
  part('xl/sharedStrings.xml')(
    `<sst ${MAIN}>${[...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  );
  zip.end();
  yield* made;
}
