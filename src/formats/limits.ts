import { numberText } from '../text/locale';
import { formatBytes } from '../text/sizes';
import { Unreadable } from './read-types';

const MB = 1_000_000;

/** docs/importing.md gives the reasons. */
export const LIMITS = {
  fileBytes: 2000 * MB,
  unpackedBytes: 2000 * MB,
  sqliteBytes: 1500 * MB,
  jsonBytes: 500 * MB,
  workbookBytes: 200 * MB,
  /** Of a kind that is read whole. An .xlsx sheet is streamed. */
  sheetBytes: 500 * MB,
  documentBytes: 5 * MB,
  lineCharacters: 32 * MB,
  columns: 5000,
  /** A wider table has the rest of its columns left without a profile. */
  profiled: 300,
  nesting: 32,
  archiveEntries: 1000,
  archiveDepth: 3,
  /** Lines and values listed in an import report; all are counted. */
  listed: 10_000,
};

export function checkSize(bytes: number, limit: number, what: string): void {
  if (bytes > limit)
    throw new Unreadable(`is too large: ${formatBytes(bytes)}, and the limit for ${what} is ${formatBytes(limit)}.`);
}

export function checkColumns(count: number): void {
  if (count > LIMITS.columns) {
    throw new Unreadable(`has too many columns: ${numberText(count)}, and the limit is ${numberText(LIMITS.columns)}.`);
  }
}

/** Shapes are found in this many of a table's first rows. What a figure rests on is then checked in all of them. */
export const STUDIED_ROWS = 3000;
