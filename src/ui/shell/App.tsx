import { X } from 'lucide-react';
import { lazy, useEffect } from 'react';
import { useStore } from 'zustand';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Dialogs } from '../kit/Dialog';
import { Notice } from '../kit/Notice';
import { useTables, useWorkspace } from '../kit/workspace-context';
import { Banners, Elsewhere } from './Banners';
import { Consents } from './Consents';
import { FileDrop } from './FileDrop';
import { Header } from './Header';
import { layout } from './layout';
import { usePage } from './page-context';
import { Panes } from './preloaded';
import { Welcome } from './Welcome';
import './shell.css';

const HelpPage = lazy(() => import('../help/HelpPage'));
const LearnPage = lazy(() => import('../learn/LearnPage'));
const ReportPage = lazy(() => import('../report/ReportPage'));

function Announcement() {
  const { status } = useWorkspace();
  const announcement = useStore(status.state, (state) => state.announcement);
  useEffect(() => {
    if (!announcement || announcement.problem) return;
    const timer = setTimeout(() => status.dismiss(), announcement.undo ? 20_000 : 4000);
    return () => clearTimeout(timer);
  }, [status, announcement]);
  return (
    <div className="announcement" role="status">
      {announcement && (
        <Notice tone={announcement.problem ? 'problem' : 'success'}>
          <div className="row">
            <p className="grow">{announcement.text}</p>
            {announcement.undo && <Button onClick={announcement.undo}>Undo</Button>}
            {(announcement.problem || announcement.undo) && (
              <Button icon={X} label="Dismiss" onClick={() => status.dismiss()} />
            )}
          </div>
        </Notice>
      )}
    </div>
  );
}

export function App() {
  const page = usePage();
  const { notes, verified, conversations, editor, imports, status } = useWorkspace();
  const place = useStore(status.state, (state) => state.place);
  const phase = useStore(page.state, (state) => state.phase);
  const hasWork = [
    useTables().length > 0,
    useStore(notes.state).all.length > 0,
    useStore(verified.state).all.length > 0,
    useStore(conversations.state, (state) => state.saved.length > 0),
    useStore(editor.state, (state) => state.text !== ''),
    useStore(imports.state, (state) => state.jobs.some((job) => job.state !== 'done')),
    useStore(layout, (state) => state.skippedWelcome),
  ].includes(true);
  return (
    <div className="app">
      <Header />
      <Banners />
      {phase === 'elsewhere' && (
        <main>
          <Elsewhere />
        </main>
      )}
      {phase === 'open' && (
        <>
          <main>
            {place === 'Learn' ? (
              <Deferred key="learn">
                <LearnPage />
              </Deferred>
            ) : place === 'Help' ? (
              <Deferred key="help">
                <HelpPage />
              </Deferred>
            ) : place === 'Report' ? (
              <Deferred key="report">
                <ReportPage />
              </Deferred>
            ) : hasWork ? (
              <Deferred>
                <Panes />
              </Deferred>
            ) : (
              <Welcome />
            )}
          </main>
          <FileDrop />
        </>
      )}
      <Announcement />
      <Consents />
      {phase === 'open' && <Dialogs />}
    </div>
  );
}
