import type { ReactNode } from 'react';
import type { Rows, Verdict } from '../../learn/judge/task';
import { Cells } from '../kit/Cells';
import { Notice, Spinner } from '../kit/Notice';
import { Differences } from '../result/Differences';
import './learn.css';

const Titled = ({ title, columns, rows }: Rows & { title: string }) => (
  <div className="stack tight">
    <p className="muted">{title}</p>
    {rows.length ? <Cells label={title} columns={columns} rows={rows.slice(0, 30)} /> : <p>No rows</p>}
  </div>
);

function Exposed({ exposed: { tables, expected, given, error } }: { exposed: NonNullable<Verdict['exposed']> }) {
  return (
    <div className="exposed small">
      {tables.map((table) => (
        <Titled key={table.name} title={`If ${table.name} held`} {...table} />
      ))}
      <Titled title="The answer would be" {...expected} />
      {given ? <Titled title="Yours would give" {...given} /> : <p>Yours would fail: {error}</p>}
    </div>
  );
}

function headline({ exposed, wrongOrder }: Verdict): string {
  if (exposed)
    return `That gives the right rows today, but ${wrongOrder ? 'not in the right order' : 'not'} on other data.`;
  return wrongOrder ? 'The right rows, but not in the order that was asked for.' : 'Not yet.';
}

/** What the judge made of an attempt. `onward` is offered once it is right. */
export function VerdictView({ verdict, judging, onward }: { verdict?: Verdict; judging: boolean; onward?: ReactNode }) {
  if (!verdict && !judging) return null;
  return (
    <div className="verdict stack tight" role="status">
      {!verdict ? (
        <p className="row small muted">
          <Spinner /> Checking it, on other data too…
        </p>
      ) : verdict.right ? (
        <Notice tone="success">
          <div className="row">
            <strong className="grow">That is right.</strong>
            {onward}
          </div>
        </Notice>
      ) : (
        <>
          <Notice tone="warning">
            <p>
              <strong>{headline(verdict)}</strong> {verdict.hint}
            </p>
          </Notice>
          {verdict.comparison && <Differences comparison={verdict.comparison} first="Missing" second="Extra" />}
          {verdict.exposed && <Exposed exposed={verdict.exposed} />}
        </>
      )}
    </div>
  );
}
