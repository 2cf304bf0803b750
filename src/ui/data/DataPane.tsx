import { ClipboardPaste, FileUp, FolderOpen, Link, Plus, StickyNote } from 'lucide-react';
import { useState } from 'react';
import { isResult } from '../../catalog/table';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { openNote } from '../knowledge/dialogs';
import { KnowledgeLists } from '../knowledge/KnowledgeLists';
import { usePickers } from '../shell/FileDrop';
import { openAddress, openPaste } from './dialogs';
import { PagedList, Section } from './Section';
import { TableItem } from './TableItem';
import './data.css';

export function DataPane() {
  const { sample } = useWorkspace();
  const launch = useLaunch();
  const { pickFiles, pickFolder } = usePickers();
  const all = useTables();
  const [search, setSearch] = useState('');
  const matches = (text = '') => text.toLowerCase().includes(search.trim().toLowerCase());
  const found = all.filter(
    (table) =>
      matches(table.name) ||
      (isResult(table) && (matches(table.origin.question) || matches(table.chart?.title ?? table.origin.title))) ||
      table.columns.some(({ name }) => matches(name)),
  );
  const [tables, results] = [
    found.filter((table) => !isResult(table)),
    found
      .filter(isResult)
      .filter(({ origin }) => !origin.inReport)
      .reverse()
      .sort((a, b) => Number(b.pinned ?? false) - Number(a.pinned ?? false)),
  ];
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
                { label: 'Choose a folder', icon: FolderOpen, run: pickFolder },
                { label: 'From an address', icon: Link, run: () => openAddress() },
                { label: 'Paste cells', icon: ClipboardPaste, run: openPaste },
                { label: 'Add a definition or rule', icon: StickyNote, run: () => openNote() },
              ]}
            >
              <Button icon={Plus} label="Add data" />
            </Menu>
          }
        >
          <PagedList items={tables}>
            {(table) => <TableItem key={table.id} table={table} startOpen={tables.length === 1} />}
          </PagedList>
          {!tables.length && !search && (
            <p className="hint small muted">
              Drop a file anywhere, or{' '}
              <button className="link" onClick={() => launch(sample.add())}>
                try sample data
              </button>
              .
            </p>
          )}
        </Section>
        <KnowledgeLists matches={matches} />
        <Section title="Results">
          <PagedList items={results} first={15}>
            {(table) => <TableItem key={table.id} table={table} />}
          </PagedList>
          {!results.length && !search && (
            <p className="hint small muted">Every answer is kept here, and can be queried like a table.</p>
          )}
        </Section>
      </div>
    </nav>
  );
}
