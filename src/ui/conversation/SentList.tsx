import type { ReactNode } from 'react';
import type { Cell } from '../../sql/types';
import { counted } from '../../text/wording';
import { summaryOf, type SentRequest } from '../../workspace/models/model-requests';
import { Cells } from '../kit/Cells';
import { useLoaded } from '../kit/hooks';
import { Loading, Notice } from '../kit/Notice';

const Part = ({ title, children }: { title: string; children: ReactNode[] }) =>
  children.length > 0 && (
    <section className="sent-part stack tight" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );

const lines = (texts: string[]) =>
  texts.map((text, i) => (
    <p key={i} className="small">
      {text}
    </p>
  ));

const Rows = ({ name, columns, rows }: { name: string; columns: string[]; rows: Cell[][] }) =>
  rows.length ? (
    <Cells
      label={`Rows of ${name}`}
      columns={columns.map((column) => ({ name: column, type: 'VARCHAR' }))}
      rows={rows}
    />
  ) : (
    <p className="small muted">None of its rows.</p>
  );

/** The user's own names and values in these requests. */
export function SentList({ requests }: { requests: SentRequest[] }) {
  const { value, error } = useLoaded(() => summaryOf(requests), [requests]);
  if (error) return <Notice tone="problem">{error}</Notice>;
  if (!value) return <Loading />;
  return (
    <>
      <Part title="Your questions, and other text">{lines(value.other)}</Part>
      <Part title="Your tables">
        {value.tables.map(({ name, size, columns, keys, rows }, i) => (
          <div key={i} className="stack tight">
            <p>
              <strong>{name}</strong>: its name, its size ({size}), {counted(columns.length, 'column name')} and{' '}
              {counted(rows.length, 'row')}
            </p>
            <ul className="list small">
              {columns.map((column, j) => (
                <li key={j}>
                  {column.name}{' '}
                  <span className="muted">
                    {column.about.startsWith('private') ? 'private: the name only' : column.about}
                  </span>
                </li>
              ))}
              {keys.map((key) => (
                <li key={key} className="muted">
                  {key}
                </li>
              ))}
            </ul>
            {rows.length > 0 && <Rows name={name} columns={columns.map((column) => column.name)} rows={rows} />}
          </div>
        ))}
      </Part>
      <Part title="Values that resembled your words">{lines(value.values)}</Part>
      <Part title="Results">
        {value.results.map(({ name, columns, rows, about }, i) => (
          <div key={i} className="stack tight">
            <p>
              <strong>{name}</strong>: {columns.join(', ')}
            </p>
            <div className="muted">{lines(about)}</div>
            <Rows name={name} columns={columns} rows={rows} />
          </div>
        ))}
      </Part>
      <Part title="Notes and verified queries">{lines(value.notes)}</Part>
    </>
  );
}
