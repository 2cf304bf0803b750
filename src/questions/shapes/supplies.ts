import type { Shape } from '../../catalog/records/shape';
import { shapeOf, shapesOf } from '../../catalog/shape';
import type { Meaning } from '../../catalog/meaning';
import type { Table } from '../../catalog/table';
import { freeName } from '../../sql/names';
import type { Column } from '../../sql/types';
import { headingSaid } from '../wording/headings';
import { supplyBills, supplyPayments } from './bills';
import { durationsIn } from './durations';
import { supplyEarlier, supplyLater } from './later';
import { supplyLines } from './lines';
import { supplyMoney } from './money';
import { given, type Setting, type Supply } from './supply';
import { supplySurvey } from './survey';
import { supplyWork } from './work';

const FEW_GROUPS = 15;

function supplyOf(shape: Shape, setting: Setting): Supply | undefined {
  const other = 'other' in shape ? setting.tables.find(({ id }) => id === shape.other.id) : undefined;
  switch (shape.kind) {
    case 'lines':
      return supplyLines(shape, setting);
    case 'work':
      return supplyWork(shape, setting);
    case 'survey':
      return supplySurvey(shape, setting);
    case 'money':
      return supplyMoney(shape, setting);
    case 'bills':
      return other && supplyBills(shape, other, setting);
    case 'later':
      return other && supplyLater(shape, other, setting);
  }
}

/** What all of a table's shapes supply. What it is to another table comes first. */
export function suppliesOf(table: Table, tables: Table[], meaningOf: (column: Column) => Meaning): Supply[] {
  const meaningNamed = (name: string) => {
    const column = table.columns.find((one) => one.name === name);
    return column && meaningOf(column);
  };
  const distinct = (at: number) => table.profiles?.[at]?.distinct ?? 0;
  const setting: Setting = {
    table,
    tables,
    field: (column) => `${table.id}.${column}`,
    meaningOf: meaningNamed,
    said: (column) => headingSaid(table, column, Boolean(meaningNamed(column)?.unit)),
    free: (name) =>
      freeName(
        name,
        table.columns.map((column) => column.name),
      ),
    categories: table.columns
      .filter((column, at) => distinct(at) > 1 && distinct(at) <= FEW_GROUPS && meaningOf(column).role === 'category')
      .map(({ name }) => name),
  };
  const shapes = shapesOf(table, tables).toSorted((a, b) => Number('other' in b) - Number('other' in a));
  const asOtherSide = tables.flatMap((owner) => {
    const bills = shapeOf(owner, 'bills', tables);
    const later = shapeOf(owner, 'later', tables);
    return given<Supply>(
      bills?.other.id === table.id && supplyPayments(bills, owner, setting),
      later?.other.id === table.id && supplyEarlier(later, owner, setting),
    );
  });
  const durations = durationsIn(setting);
  return [
    ...shapes.flatMap((shape) => supplyOf(shape, setting) ?? []),
    ...asOtherSide,
    ...(durations.columns.length ? [{ notes: [], analyses: [], cards: [], ...durations }] : []),
  ];
}
