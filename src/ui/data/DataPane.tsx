import { ClipboardPaste, FileUp, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isResult, type Table } from '../../catalog/table';
import { addSample } from '../../workspace/sample';
import { launch } from '../../workspace/status';
import { Button } from '../kit/Button';
import { useTables } from '../kit/hooks';
import { Menu } from '../kit/Menu';
import { pickFiles } from '../shell/FileDrop';
import './data.css';
import { openPaste } from './dialogs';
import { TableItem } from './TableItem';

const PAGE = 30;

function Section({ title, action, children }: { title: string; action?: ReactNode; children: ReactNode }) {
  return (
    <section aria-label={title}>
      <div className="section-title row">
        <h2 className="caption grow">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}

function TableList({ tables, open }: { tables: Table[]; open?: boolean }) {
  const [shown, setShown] = useState(PAGE);
  return (
    <>
      <ul className="list">
        {tables.slice(0, shown).map((table) => (
          <TableItem key={table.id} table={table} startOpen={open} />
        ))}
      </ul>
      {tables.length > shown && (
        <button className="link small hint" onClick={() => setShown(shown * 4)}>
          Show more ({tables.length - shown})
        </button>
      )}
    </>
  );
}

export function DataPane() {
  const all = useTables();
  const [search, setSearch] = useState('');
  const matches = (text = '') => text.toLowerCase().includes(search.trim().toLowerCase());
  const found = all.filter(
    (table) =>
      matches(table.name) || matches(table.origin?.question) || table.columns.some(({ name }) => matches(name)),
  );
  const [tables, results] = [found.filter((table) => !isResult(table)), found.filter(isResult).reverse()];
  return (
    <nav className="pane data" aria-label="Workspace">
      <div className="scroll">
        {(all.length > 15 || search) && (
          <input
            type="search"
            aria-label="Find a table or result"
            placeholder="Find…"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        )}
        <Section
          title="Data"
          action={
            <Menu
              items={[
                { label: 'Choose files', icon: FileUp, run: pickFiles },
                { label: 'Paste cells', icon: ClipboardPaste, run: openPaste },
              ]}
            >
              <Button icon={Plus} label="Add data" />
            </Menu>
          }
        >
          <TableList tables={tables} open={tables.length === 1} />
          {!tables.length && !search && (
            <p className="hint small muted">
              Drop a file anywhere, or{' '}
              <button className="link" onClick={() => launch(addSample())}>
                try sample data
              </button>
              .
            </p>
          )}
        </Section>
        <Section title="Results">
          <TableList tables={results} />
          {!results.length && !search && (
            <p className="hint small muted">Every answer is kept here, and can be queried like a table.</p>
          )}
        </Section>
      </div>
    </nav>
  );
}
