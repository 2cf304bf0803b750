import type { Column } from '../sql/types';

/** Rows in one stored chunk: about a million cells, so that no step holds the engine for long. */
export const chunkRows = ({ columns }: { columns: Column[] }) => Math.max(2048, Math.floor(1_228_800 / columns.length));
