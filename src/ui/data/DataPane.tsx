import { ClipboardPaste, FileUp, FolderOpen, Link, Plus, StickyNote } from 'lucide-react';
import { useState } from 'react';
import { SAMPLES } from '../../workspace/data/sample';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useDataTables, useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { openNote } from '../knowledge/dialogs';
import { KnowledgeLists } from '../knowledge/KnowledgeLists';
import { usePickers } from '../shell/FileDrop';
import { ResultList } from './ResultList';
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
  const tables = useDataTables().filter(
    ({ name, columns }) => matches(name) || columns.some((one) => matches(one.name)),
  );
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
                'line',
                ...SAMPLES.map(({ kind, label }) => ({
                  label: `Sample: ${label}`,
                  run: () => launch(sample.add(kind)),
                })),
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
        <ResultList matches={search ? matches : undefined} />
      </div>
    </nav>
  );
}
