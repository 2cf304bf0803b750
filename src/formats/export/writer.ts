import type { Cell, Column } from '../../sql/types';
import type { ReadContext } from '../read-context';
import type { SheetToWrite } from './xlsx';

/** The writers that are too slow for the main thread. */
export const createWriter = (download: ReadContext['download']) => {
  const rows: Cell[][] = [];
  return {
    /** Rows for `xlsx` arrive a page at a time, so that no message is large. */
    addRows: async (page: Cell[][]) => page.forEach((row) => rows.push(row)),
    xlsx: async (title: string, columns: Column[]) =>
      (await import('./xlsx')).writeXlsx([{ title, columns, rows: rows.splice(0) }]),
    workbook: async (sheets: SheetToWrite[]) => (await import('./xlsx')).writeXlsx(sheets),
    parquet: async (stream: Blob) => (await import('./parquet')).writeParquet(stream, download),
    json: async (types: Blob, texts: Blob) => (await import('./json')).writeJson(types, texts),
  };
};

export type Writer = ReturnType<typeof createWriter>;
