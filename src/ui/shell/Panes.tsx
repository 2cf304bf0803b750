import { useEffect } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { recall, remember } from '../../storage/preferences';
import { AnswerPane } from '../answer/AnswerPane';
import { DataPane } from '../data/DataPane';
import { SqlPane } from '../editor/SqlPane';
import { Tabs } from '../kit/Tabs';
import { layout, PANES, reveal } from './layout';

const keptSizes = (key: string) => ({
  defaultLayout: recall<Record<string, number>>(key),
  onLayoutChanged: (sizes: Record<string, number>) => remember(key, sizes),
});

export default function Panes() {
  const { phone, pane, sqlFolded } = useStore(layout);
  // Clearing the editor must not bring the welcome page back under the user's hands.
  useEffect(() => layout.setState({ skippedWelcome: true }), []);
  if (phone) {
    return (
      <div className="phone">
        <div role="tabpanel" aria-label={pane}>
          {{ Answer: <AnswerPane />, SQL: <SqlPane />, Data: <DataPane /> }[pane]}
        </div>
        <Tabs label="Panes" tabs={PANES} current={pane} onChange={reveal} />
      </div>
    );
  }
  return (
    <Group {...(!sqlFolded && keptSizes('panes'))}>
      <Panel id="data" defaultSize="16%" minSize={180}>
        <DataPane />
      </Panel>
      <Separator className="divider" aria-label="Resize the data list" />
      <Panel id="answer" minSize={340}>
        <AnswerPane />
      </Panel>
      {!sqlFolded && <Separator className="divider" aria-label="Resize the SQL" />}
      {!sqlFolded && (
        <Panel id="sql" defaultSize="28%" minSize={280}>
          <SqlPane />
        </Panel>
      )}
    </Group>
  );
}
