import type { ResultComparison } from '../../analysis/compare-results';
import type { Session } from '../../engine/session';
import { is, lex } from '../../sql/lexer';
import { bracketed } from '../../sql/quote';
import { statementsIn } from '../../sql/statements';
import { textAt } from '../../sql/tree';
import type { Cell, Column } from '../../sql/types';

/** Something to write SQL for. */
export interface Task {
  task: string;
  solution: string;
  /** Whether it asks for an order. */
  ordered: boolean;
  /** Whether it asks for values in one form, so that no other way to show them will do. */
  exact?: boolean;
  /** For SQL that changes tables: a query that shows what it did. */
  check?: string;
}

export interface Rows {
  columns: Column[];
  rows: Cell[][];
}

export interface Verdict {
  right: boolean;
  wrongOrder: boolean;
  comparison?: ResultComparison;
  /** What to look at, in this attempt. */
  hint?: string;
  /** A few made-up rows on which an attempt fails, though it is right on the real ones. */
  exposed?: { tables: (Rows & { name: string })[]; expected: Rows; given?: Rows; error?: string };
}

/** Results with more rows than this are compared in the engine. */
export const MOST_ROWS = 5000;

export async function rowsOf(session: Session, sql: string, most = MOST_ROWS + 1): Promise<Rows> {
  const columns = await session.describe(sql);
  return { columns, rows: await session.cells(`FROM ${bracketed(sql)} LIMIT ${most}`, columns) };
}

/** The rows that a query gives, or that a task's check finds after statements which are then undone. */
export async function outcomeOf(session: Session, { check }: Task, sql: string): Promise<Rows> {
  if (!check) return rowsOf(session, sql);
  await session.execute('BEGIN');
  try {
    for (const span of statementsIn(sql))
      if (!is(lex(textAt(sql, span))[0], 'begin', 'start', 'commit', 'end')) await session.arrow(textAt(sql, span));
    return await rowsOf(session, check);
  } finally {
    // The statements may have rolled back by themselves.
    await session.execute('ROLLBACK').catch(() => {});
  }
}
