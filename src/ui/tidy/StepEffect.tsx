import type { TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import { counted } from '../../text/wording';
import { Cells } from '../kit/Cells';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';
import './tidy.css';

const TYPING_MS = 250;

/** What a step would do, worked out again once its fields have stopped changing. */
export function useStepPreview(table: DataTable, step: TidyStep, at?: number) {
  const { tidy } = useWorkspace();
  return useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, TYPING_MS));
      signal.throwIfAborted();
      return tidy.preview(table, step, at, signal);
    },
    [table.dataId, step],
  );
}

/** A step's counts, the rows behind each, the table as it would be, and the SQL. */
export function StepEffect({ preview: { value, error, loading } }: { preview: ReturnType<typeof useStepPreview> }) {
  const evidence = value?.evidence ?? [];
  return (
    <section className="step-effect stack tight" aria-label="Preview" aria-busy={loading}>
      <h3 className="row" role="status">
        {value
          ? `Afterwards: ${counted(value.after.rowCount, 'row')}, ${counted(value.after.columns.length, 'column')}`
          : 'Preview'}
        {loading && <Spinner />}
      </h3>
      {error && <Notice>{error}</Notice>}
      {value?.outcome.said
        .filter((text) => !evidence.some(({ said }) => said === text))
        .map((text) => (
          <p key={text}>{text}</p>
        ))}
      {evidence.map(({ said, warns, columns, rows }) => {
        const cells = rows.length > 0 && <Cells label={said} columns={columns} rows={rows} />;
        return warns ? (
          <Notice key={said} tone="warning">
            <p>{said}</p>
            {cells}
          </Notice>
        ) : (
          <div key={said} className="stack tight">
            <p>{said}</p>
            {cells}
          </div>
        );
      })}
      {value && (
        <>
          <details open={!evidence.some(({ warns }) => !warns)}>
            <summary>The first rows afterwards</summary>
            <Cells label="The first rows afterwards" {...value.after} />
          </details>
          <details>
            <summary>The SQL of this step</summary>
            <pre className="sent">{value.outcome.sql}</pre>
          </details>
        </>
      )}
    </section>
  );
}
