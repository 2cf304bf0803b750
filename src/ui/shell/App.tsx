import { X } from 'lucide-react';
import { useEffect } from 'react';
import { useStore } from 'zustand';
import { conversations } from '../../workspace/asking/conversations';
import { editor } from '../../workspace/editing/editor';
import { imports } from '../../workspace/data/imports';
import { dismiss, status } from '../../workspace/status';
import { knowledge } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Dialogs } from '../kit/Dialog';
import { useTables } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { Banners, Elsewhere } from './Banners';
import { FileDrop } from './FileDrop';
import { Header } from './Header';
import { layout } from './layout';
import { Panes } from './preloaded';
import { TextConsent } from './TextConsent';
import './shell.css';
import { Welcome } from './Welcome';

function Announcement() {
  const announcement = useStore(status, (state) => state.announcement);
  useEffect(() => {
    if (!announcement || announcement.problem) return;
    const timer = setTimeout(dismiss, 4000);
    return () => clearTimeout(timer);
  }, [announcement]);
  return (
    <div className="announcement" role="status">
      {announcement && (
        <Notice tone={announcement.problem ? 'problem' : 'success'}>
          <div className="row">
            <p className="grow">{announcement.text}</p>
            {announcement.problem && <Button icon={X} label="Dismiss" onClick={dismiss} />}
          </div>
        </Notice>
      )}
    </div>
  );
}

export function App() {
  const phase = useStore(status, (state) => state.phase);
  const hasWork = [
    useTables().length > 0,
    useStore(knowledge.notes.state).all.length > 0,
    useStore(knowledge.verified.state).all.length > 0,
    useStore(conversations, (state) => state.saved.length > 0),
    useStore(editor, (state) => state.text !== ''),
    useStore(imports, (state) => state.jobs.some((job) => job.state !== 'done')),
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
            {hasWork ? (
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
      <TextConsent />
      {phase === 'open' && <Dialogs />}
    </div>
  );
}
