import { bytesOf, latin } from './bytes';
import { NotATable, Unreadable } from './read-types';
import { wideEncoding } from './text/encoding';

export type Format = 'sqlite' | 'parquet' | 'zip' | 'gzip' | 'workbook' | 'markup' | 'json' | 'text';

/* eslint-disable no-control-regex -- file signatures are control characters */
const TABLES: [RegExp, Format][] = [
  [/^SQLite format 3\0/, 'sqlite'],
  [/^PAR[1E][\0-\x1f]/, 'parquet'],
  [/^PK(\x03\x04|\x05\x06)/, 'zip'],
  [/^\x1f\x8b/, 'gzip'],
  [/^(\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04-\x10]\0)/, 'workbook'],
];

const OTHERS: [RegExp, string][] = [
  [/^\s*%PDF-/, 'a PDF'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF[^]{4}WEBP)/, 'an image'],
  [/^(ID3[\0-\x04]|OggS\0|fLaC\0|RIFF[^]{4}(WAVE|AVI )|\0[^]{3}ftyp)/, 'a sound, video or photo file'],
  [/^(\x7fELF|MZ[^]\0)/, 'a program'],
  [/^\{\\rtf/, 'a Word document'],
  [
    /^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)|^[^]{257}ustar/,
    'a kind of archive that Quern cannot unpack',
  ],
  [/^[^]{8}DUCK[^]\0/, 'a DuckDB database (export it as Parquet)'],
  [/^[^]{4}Standard (Jet|ACE) DB/, 'an Access database (export it as Excel or CSV)'],
];
const FROM_A_BANK: [RegExp, string][] = [
  [/^\s*!(Type:|Account\b|Option:|Clear:)/i, 'QIF (Quicken)'],
  [/^\s*(OFXHEADER:|(<\?xml[^>]*>\s*)?<(\?OFX|OFX>))/i, 'OFX'],
  [/^\s*<[^]*(xsd:camt\.05\d|<(\w+:)?BkToCstmr)/, 'CAMT'],
  [/^:20:.*\s+(:21:.*\s+)?:25:/m, 'MT940'],
];
const CONTROL = /[\x01-\x08\x0e-\x19\x1c-\x1e]/g;
/* eslint-enable no-control-regex */

/** After any comment or code fence. A header such as [Date],[Amount] does not match. */
const JSON_START = /^(\s*(\/\/|```).*[\r\n])*\s*(\{\s*["}/]|\[\s*([[{"\]/]|(-?[\d.]+|true|false|null)\s*(,|\]\s*$)))/;

/** Tells a file's format from its content. Its name plays no part. */
export async function sniff(file: Blob): Promise<Format> {
  if (file.size === 0) throw new Unreadable('is empty.');
  const head = await bytesOf(file, 0, 8192);
  const raw = latin(head);
  const known = TABLES.find(([signature]) => signature.test(raw));
  if (known) return known[1];
  const other = OTHERS.find(([signature]) => signature.test(raw));
  if (other) throw new NotATable(`is ${other[1]}, not a table.`);
  const text = new TextDecoder(wideEncoding(head) ?? 'utf-8').decode(head);
  const [, statement] = FROM_A_BANK.find(([signature]) => signature.test(text)) ?? [];
  if (statement)
    throw new NotATable(
      `is a bank statement in the ${statement} format (download it from your bank as CSV or Excel), not a table.`,
    );
  const zeros = text.split('\0').length - 1;
  if ((text.match(CONTROL)?.length ?? 0) > text.length / 50 || zeros > text.length / 3) {
    throw new Unreadable('is not a table: it holds binary or encrypted data in a format that Quern does not know.');
  }
  if (/^\s*<(\?xml|!doctype|!--|html|head|body|meta|table|div|style|svg)/i.test(text)) {
    const start = new TextDecoder(wideEncoding(head) ?? 'utf-8').decode(await bytesOf(file, 0, 1 << 20));
    if (/<(\w+:)?table[\s>]/i.test(start)) return 'markup';
    throw new NotATable(`is ${/<html|<!doctype html/i.test(start) ? 'a web page' : 'an XML document'}, not a table.`);
  }
  return JSON_START.test(text) ? 'json' : 'text';
}
