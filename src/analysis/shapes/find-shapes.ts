import type { Catalog } from '../../catalog/catalog';
import type { Shape } from '../../catalog/records/shape';
import { shapesOf } from '../../catalog/shape';
import type { DataTable } from '../../catalog/table';
import { findLines } from './find-lines';
import { findMoney } from './find-money';
import { findBills, findLater } from './find-pairs';
import { findSurvey } from './find-survey';
import { findWork } from './find-work';
import { Study } from './study';

/** A table is compared with this many of the latest others, and with those that a key joins it to. */
const MOST_COMPARED = 6;

async function ownShapes(study: Study): Promise<Shape[]> {
  const { shapeChoices: choices = {}, rowCount } = study.table;
  if (!rowCount) return [];
  const money = await findMoney(study, choices.money);
  const survey = money ? undefined : await findSurvey(study, choices.survey);
  const isOther = Boolean(money ?? survey);
  const lines = isOther && !choices.lines ? undefined : await findLines(study, choices.lines);
  const work = isOther && !choices.work ? undefined : await findWork(study, choices.work, lines?.key);
  return [money, survey, lines, work].filter((shape) => shape !== undefined);
}

/** What one table is to another, if it is not already that to a third. */
async function withPairs(own: Study, other: Study, shapes: Shape[]): Promise<Shape[]> {
  const { bills, later } = own.table.shapeChoices ?? {};
  const kept = shapes.filter((shape) => !('other' in shape) || shape.other.id !== other.table.id);
  const lacks = (kind: Shape['kind']) => !kept.some((shape) => shape.kind === kind);
  const found = [
    bills !== false && lacks('bills') && (await findBills(own, other)),
    later !== false && lacks('later') && (await findLater(own, other)),
  ];
  return [...kept, ...found.flatMap((shape) => shape || [])];
}

/** Finds what a table's rows are, and what it is to the other tables. A table works without, so a failure leaves it with none. */
export async function findShapes(catalog: Catalog, table: DataTable): Promise<void> {
  const isAsItWas = ({ id, dataId, shapeChoices, corrections }: DataTable) =>
    catalog.dataTables.some(
      (now) =>
        now.id === id && now.dataId === dataId && now.shapeChoices === shapeChoices && now.corrections === corrections,
    );
  const isJoined = (a: DataTable, b: DataTable) => a.foreignKeys?.some(({ tableId }) => tableId === b.id);
  const known = catalog.dataTables
    .filter(({ id, shapes, rowCount }) => id !== table.id && shapes && rowCount)
    .reverse();
  const others = known.filter((other, i) => i < MOST_COMPARED || isJoined(table, other) || isJoined(other, table));
  let shapes: Shape[] = [];
  try {
    const study = new Study(catalog, table);
    shapes = await ownShapes(study);
    for (const other of others.map((one) => new Study(catalog, one))) {
      shapes = await withPairs(study, other, shapes);
      const theirs = await withPairs(other, study, shapesOf(other.table, catalog.all));
      if (JSON.stringify(theirs) !== JSON.stringify(other.table.shapes) && isAsItWas(other.table))
        catalog.update(other.table, { shapes: theirs });
    }
  } catch {
    // What was found so far stands.
  }
  if (isAsItWas(table)) catalog.update(table, { shapes });
}
