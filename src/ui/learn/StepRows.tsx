import { useState } from 'react';
import type { Result } from '../../catalog/table';
import type { QueryStep } from '../../learn/steps/count-steps';
import type { Cell, Column } from '../../sql/types';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { useLoaded } from '../kit/hooks';
import { Loading, Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';

interface Rows {
  columns: Column[];
  rows: Cell[][];
}

const Failure = ({ error }: { error: string }) => (
  <Notice tone="problem" detail={error}>
    These rows could not be shown.
  </Notice>
);

const FirstOf = ({ rows, total }: { rows: Cell[][]; total: number }) =>
  total > rows.length && (
    <p className="small muted">
      The first {rows.length} of {counted(total, 'row')}.
    </p>
  );

/** Rows in their groups or partitions. With frames, the chosen row's is marked. */
function Bands({ title, framed, columns, rows }: Rows & { title: string; framed: boolean }) {
  const [chosen, setChosen] = useState(Math.min(2, rows.length - 1));
  const [band, , from, to] = rows[chosen] ?? [];
  function rowClass(i: number) {
    const [own, place] = rows[i]!;
    const inFrame = framed && own === band && Number(from) <= Number(place) && Number(place) <= Number(to);
    return [i > 0 && own !== rows[i - 1]![0] && 'new-band', inFrame && 'marked'].filter(Boolean).join(' ');
  }
  // The marks show the partition and the frame, so their numbers need no columns.
  const shown = <T,>(cells: T[]) => (framed ? cells.filter((_, i) => i === 1 || i > 3) : cells);
  return (
    <div className="bands stack tight">
      <p className="small">{title}.</p>
      <Cells
        label={title}
        columns={shown(columns)}
        rows={rows.map(shown)}
        rowClass={rowClass}
        chosen={chosen}
        onChoose={framed ? setChosen : undefined}
      />
    </div>
  );
}

/** What one step did to the rows, and those that it left. */
export function StepRows({ step, sql }: { step: QueryStep; sql: string }) {
  const { steps } = useWorkspace();
  const { value, error } = useLoaded(
    async (signal) => ({ after: await steps.rowsAfter(sql, signal), evidence: await steps.evidenceOf(step, signal) }),
    [step, sql],
  );
  if (error) return <Failure error={error} />;
  if (!value) return <Loading />;
  return (
    <div className="step-rows stack tight">
      {value.evidence.map(({ title, outcome, noun = 'row', banded, total, columns, rows }, i) => {
        if (banded) return <Bands key={i} title={title} framed={banded === 'frames'} columns={columns} rows={rows} />;
        const heading = `${counted(total, noun)} ${title}${outcome ? `: ${outcome}` : ''}`;
        return total ? (
          <details key={i} className="small" open={step.clause !== 'JOIN'}>
            <summary>{heading}</summary>
            <Cells label={heading} columns={columns} rows={rows} />
          </details>
        ) : (
          <p key={i} className="small muted">
            No {noun}s {title}
          </p>
        );
      })}
      {value.evidence.length > 0 && <p className="small">After this step:</p>}
      <Cells label="Rows after this step" {...value.after} />
      <FirstOf rows={value.after.rows} total={step.after!} />
    </div>
  );
}

function Sources({ result, row }: { result: Result; row: Cell[] }) {
  const { steps, editor } = useWorkspace();
  const launch = useLaunch();
  const { value, error, loading } = useLoaded(
    (signal) => steps.rowsThatMade(result, row, signal),
    [result.dataId, row],
  );
  if (error) return <Failure error={error} />;
  if (loading) return <Loading />;
  if (!value)
    return (
      <p className="small muted">
        This row cannot be traced: the result does not show what it was grouped by, or is not one SELECT.
      </p>
    );
  function open(sql: string) {
    editor.offer(sql);
    reveal('Answer');
    launch(editor.run());
  }
  return (
    <>
      <div className="row small">
        <p className="grow" role="status">
          It was made from {counted(value.total, 'row')}.
        </p>
        <Button onClick={() => open(value.sql)}>Open as a query</Button>
      </div>
      <Cells label="The rows that made it" {...value} />
      <FirstOf {...value} />
    </>
  );
}

/** A result's first rows, any of which can be followed back. */
export function RowTrace({ result }: { result: Result }) {
  const workspace = useWorkspace();
  const [chosen, setChosen] = useState<number>();
  const { value: rows } = useLoaded(() => workspace.rows.page(result, 0, 100), [result.dataId]);
  if (!rows?.length) return null;
  return (
    <details className="step-rows trace">
      <summary className="small muted">Trace a row back to the rows that made it</summary>
      <Cells
        label="Rows of the result"
        columns={result.columns}
        rows={rows}
        rowClass={(i) => (i === chosen ? 'marked' : undefined)}
        chosen={chosen}
        onChoose={setChosen}
      />
      {chosen !== undefined && <Sources result={result} row={rows[chosen]!} />}
    </details>
  );
}
