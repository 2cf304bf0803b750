import { Cells } from '../grid/cells';
import { tagOf } from '../grid/forms';
import { GridBuilder } from '../grid/grid';
import { checkColumns } from '../limits';
import { Unreadable, type ImportReport, type ReadOptions } from '../read-types';
import { typeRecords } from '../table/records';
import { textOf, tidy, type Value } from '../values/value';
import { Shape } from './nested';
import { isObject, jsonText, numberText, type Json } from './parse';

const [NUMBER, NESTED] = [tagOf({ kind: 'number', text: '' }), tagOf({ kind: 'text', text: '' })];

export function scalar(value: Json | undefined): Value {
  if (value === null || value === undefined) return '';
  const number = numberText(value);
  if (number !== undefined) return { kind: 'number', text: number };
  if (typeof value === 'boolean') return { kind: 'boolean', text: String(value) };
  return typeof value === 'string' ? tidy(value) : { kind: 'text', text: jsonText(value) };
}

interface Field {
  key: string;
  cells: Cells;
  /** The type of its lists and objects, which wait as JSON until that is known. */
  shape: Shape;
  hasScalars: boolean;
}

/** Gathers JSON records into columns, in one pass. */
export class RecordTable {
  readonly builder = new GridBuilder();
  readonly fields: Field[] = [];
  private readonly byKey = new Map<string, Field>();

  add(line: number, given: Json): void {
    const record = isObject(given) ? given : { value: given };
    const { place } = this.builder;
    let i = 0;
    for (const key in record) {
      // Records nearly always have the same keys in the same order.
      const field = this.fields[i++]?.key === key ? this.fields[i - 1]! : this.fieldFor(key);
      const value = record[key]!;
      if (value === null) continue;
      if (typeof value === 'object') {
        field.shape.add(value);
        field.cells.putText(place, JSON.stringify(value), NESTED);
        continue;
      }
      field.hasScalars = true;
      if (typeof value === 'number') field.cells.putText(place, String(value), NUMBER);
      else field.cells.put(place, scalar(value));
    }
    this.builder.endRow(line, 0);
  }

  finish(options: ReadOptions, locale: string, report: ImportReport) {
    const { builder, fields } = this;
    if (!fields.length) throw new Unreadable('is empty: it holds no records.');
    for (const [i, { cells, shape, hasScalars }] of fields.entries()) {
      if (!shape.isNested) continue;
      if (hasScalars) shape.add('');
      const spelled = (builder.columns[i] = new Cells());
      for (let place = 0; place < builder.place; place++) {
        const cell = cells.at(place);
        spelled.put(
          place,
          typeof cell === 'object' && cell.kind === 'text' ? shape.spell(JSON.parse(cell.text) as Json) : textOf(cell),
        );
      }
    }
    const columns = fields.map(({ key, shape }) => ({ name: key, type: shape.isNested ? shape.type : undefined }));
    return typeRecords(columns, builder.finish(fields.length), options, locale, report);
  }

  private fieldFor(key: string): Field {
    if (!this.byKey.has(key)) {
      const field = { key, cells: this.builder.column(this.fields.length), shape: new Shape(), hasScalars: false };
      checkColumns(this.fields.push(field));
      this.byKey.set(key, field);
    }
    return this.byKey.get(key)!;
  }
}
