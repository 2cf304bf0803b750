import { History } from 'lucide-react';
import { useStore } from 'zustand';
import { parseReply } from '../../assistant/reply';
import { counted } from '../../text/wording';
import { PagedList } from '../data/Section';
import { Button } from '../kit/Button';
import { Popover } from '../kit/Popover';
import { useAnswering, useWorkspace } from '../kit/workspace-context';

/** The conversation so far, the latest first. Each question opens with its answer. */
export function EarlierQuestions({ inView }: { inView?: string }) {
  const { conversations, answers } = useWorkspace();
  const turns = useStore(conversations.state, (state) => state.turns);
  const busy = useAnswering();
  if (turns.every(({ id }) => id === inView)) return null;
  return (
    <Popover
      label="Questions and answers"
      trigger={
        <Button look="quiet" icon={History} disabled={busy}>
          {counted(turns.length, 'question')}
        </Button>
      }
    >
      {(close) => (
        <div className="earlier">
          <PagedList items={turns.toReversed()}>
            {(turn) => (
              <li key={turn.id}>
                <button aria-current={turn.id === inView} onClick={() => (close(), answers.view(turn))}>
                  <strong dir="auto">{turn.question}</strong>
                  <span className="small muted truncate" dir="auto">
                    {parseReply(turn.text).answer || turn.problem?.message}
                  </span>
                </button>
              </li>
            )}
          </PagedList>
        </div>
      )}
    </Popover>
  );
}
