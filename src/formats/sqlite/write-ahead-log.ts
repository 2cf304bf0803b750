import { bytesOf } from '../bytes';
import { checkSize, LIMITS } from '../limits';
import { Unreadable } from '../read-types';

const [LOG_HEADER, FRAME_HEADER] = [32, 24];

/** Whether these are the first bytes of a SQLite -wal file. */
export const isWriteAheadLog = (head: Uint8Array) =>
  head[0] === 0x37 && head[1] === 0x7f && head[2] === 0x06 && (head[3] === 0x82 || head[3] === 0x83);

/** Where the newest committed copy of each page is in a log, and how many pages the database then has. */
function committedPages(log: DataView, pageSize: number): { offsets: Map<number, number>; pages: number } {
  const littleEndian = log.getUint8(3) === 0x82;
  let [first, second] = [0, 0];
  const sum = (start: number, length: number) => {
    for (let at = start; at < start + length; at += 8) {
      first = (first + log.getUint32(at, littleEndian) + second) >>> 0;
      second = (second + log.getUint32(at + 4, littleEndian) + first) >>> 0;
    }
  };
  sum(0, 24);
  const committed = { offsets: new Map<number, number>(), pages: 0 };
  const open = new Map<number, number>();
  for (let at = LOG_HEADER; at + FRAME_HEADER + pageSize <= log.byteLength; at += FRAME_HEADER + pageSize) {
    sum(at, 8);
    sum(at + FRAME_HEADER, pageSize);
    // What follows is left over from before the last checkpoint, or was never finished.
    if (
      log.getBigUint64(at + 8) !== log.getBigUint64(16) ||
      log.getUint32(at + 16) !== first ||
      log.getUint32(at + 20) !== second
    )
      break;
    open.set(log.getUint32(at), at + FRAME_HEADER);
    if (!log.getUint32(at + 4)) continue;
    committed.pages = log.getUint32(at + 4);
    open.forEach((offset, page) => committed.offsets.set(page, offset));
    open.clear();
  }
  return committed;
}

/** A database with the committed changes in its -wal file written into it, as SQLite itself would on closing. */
export async function withLog(database: Blob, logFile: Blob): Promise<Blob> {
  checkSize(database.size + logFile.size, LIMITS.sqliteBytes, 'a SQLite database');
  const [old, log] = await Promise.all([bytesOf(database), bytesOf(logFile)]);
  if (log.length < LOG_HEADER) return database;
  const view = new DataView(log.buffer);
  const pageSize = view.getUint32(8);
  const fits = old.length < 100 || new DataView(old.buffer).getUint16(16) === (pageSize === 65_536 ? 1 : pageSize);
  if (!isWriteAheadLog(log) || !fits || pageSize % 512)
    throw new Unreadable('has a -wal file that does not belong to it.');
  const { offsets, pages } = committedPages(view, pageSize);
  checkSize(pages * pageSize, LIMITS.sqliteBytes, 'a SQLite database');
  const bytes = new Uint8Array(pages * pageSize || old.length);
  bytes.set(old.subarray(0, bytes.length));
  for (const [page, offset] of offsets)
    if (page <= pages) bytes.set(log.subarray(offset, offset + pageSize), (page - 1) * pageSize);
  // It no longer has a log.
  return new Blob([bytes.fill(1, 18, 20)]);
}
