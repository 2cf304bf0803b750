import { useStore } from 'zustand';
import type { Turn } from '../../assistant/conversation';
import { quoted } from '../../text/wording';
import { useWorkspace } from '../kit/workspace-context';

/** The words that an answer taught Quern, each with a way to take it back. */
export function Learnt({ learnt }: { learnt: NonNullable<Turn['learnt']> }) {
  const { notes, lessons } = useWorkspace();
  const kept = useStore(notes.state).all;
  return learnt.map((one) => (
    <p key={one.noteId} className="small muted" role="status">
      {kept.some(({ id }) => id === one.noteId) ? (
        <>
          From now on, {quoted(one.word)} means {one.meaning}.{' '}
          <button className="link" aria-label={`Undo: forget ${quoted(one.word)}`} onClick={() => lessons.forget(one)}>
            Undo
          </button>
        </>
      ) : (
        `Quern has forgotten ${quoted(one.word)}.`
      )}
    </p>
  ));
}
