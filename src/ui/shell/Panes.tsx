import { useEffect } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { recall, remember } from '../../storage/preferences';
import { ConversationPane } from '../conversation/ConversationPane';
import { DataPane } from '../data/DataPane';
import { SqlPane } from '../editor/SqlPane';
import { Tabs } from '../kit/Tabs';
import { ResultPane } from '../result/ResultPane';
import { layout, PANES, reveal } from './layout';

const keptSizes = (key: string) => ({
  defaultLayout: recall<Record<string, number>>(key),
  onLayoutChanged: (sizes: Record<string, number>) => remember(key, sizes),
});

export default function Panes() {
  const { phone, pane } = useStore(layout);
  // Clearing the editor must not bring the welcome page back under the user's hands.
  useEffect(() => layout.setState({ skippedWelcome: true }), []);
  const desk = (
    <div className="desk">
      <SqlPane />
      <ResultPane />
    </div>
  );
  if (phone) {
    return (
      <div className="phone">
        <div role="tabpanel" aria-label={pane}>
          {{ Data: <DataPane />, Ask: <ConversationPane />, Result: desk }[pane]}
        </div>
        <Tabs label="Panes" tabs={PANES} current={pane} onChange={reveal} />
      </div>
    );
  }
  return (
    <Group {...keptSizes('columns')}>
      <Panel id="data" defaultSize="19%" minSize={190}>
        <DataPane />
      </Panel>
      <Separator className="divider" aria-label="Resize the data list" />
      <Panel id="conversation" defaultSize="35%" minSize={290}>
        <ConversationPane />
      </Panel>
      <Separator className="divider" aria-label="Resize the conversation" />
      <Panel id="desk" minSize={340}>
        {desk}
      </Panel>
    </Group>
  );
}
