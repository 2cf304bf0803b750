import type { Lines, Shape, ShapeOf } from './records/shape';
import { isDataTable, type Table } from './table';

/** A table's shapes. One that involves another table holds only while that has the same rows. */
export const shapesOf = (table: Table | undefined, tables: Table[] = []): Shape[] =>
  (isDataTable(table) ? (table.shapes ?? []) : []).filter(
    (shape) => !('other' in shape) || tables.some(({ dataId }) => dataId === shape.other.dataId),
  );

export const shapeOf = <Kind extends Shape['kind']>(table: Table | undefined, kind: Kind, tables?: Table[]) =>
  shapesOf(table, tables).find((shape): shape is ShapeOf<Kind> => shape.kind === kind);

/** Whether a column says something of a whole order, and not of one of its lines. */
export const isOfOrder = ({ key, onFirstLine, repeated }: Lines, column: string) =>
  column === key || onFirstLine.includes(column) || repeated.includes(column);
