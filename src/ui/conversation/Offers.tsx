import { Blocks, Copy, Sparkles, SpellCheck, Tags } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import type { Turn } from '../../assistant/conversation';
import { listed, quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { useAnswering, useHasModel, useLaunch, useWorkspace } from '../kit/workspace-context';
import { UnknownWord } from '../reading/UnknownWord';
import { openModelDialog } from '../settings/dialogs';
import { openStep } from '../tidy/dialogs';

/** Other ways to get an answer, when none of the offers is what was meant. */
function OtherWays({ turn }: { turn: Turn }) {
  const { answers, ownAssistant, readings } = useWorkspace();
  const launch = useLaunch();
  const hasModel = useHasModel();
  const { makes } = turn;
  const [teaching, setTeaching] = useState(false);
  return (
    <>
      {turn.unknown && teaching && <UnknownWord turn={turn} unknown={turn.unknown} />}
      <div className="row wrap">
        {makes && (
          <Button look="primary" icon={Tags} onClick={() => openStep({ ...makes, kind: 'sort' })}>
            Make categories
          </Button>
        )}
        <Button icon={Sparkles} onClick={hasModel ? () => launch(answers.retry(turn)) : openModelDialog}>
          {hasModel ? 'Ask the model' : 'Connect a model'}
        </Button>
        {turn.unknown && !teaching && (
          <Button look="quiet" icon={SpellCheck} onClick={() => setTeaching(true)}>
            {`Say what ${quoted(turn.unknown.word)} means`}
          </Button>
        )}
        <Button look="quiet" icon={Blocks} onClick={() => launch(readings.build(turn.unknown?.table))}>
          Build it from parts
        </Button>
        <Button look="quiet" icon={Copy} onClick={() => ownAssistant.start(turn)}>
          Use my own chat assistant
        </Button>
      </div>
    </>
  );
}

/** What Quern offers in place of an answer that the words do not prove. */
export default function Offers({ turn, offers }: { turn: Turn; offers: string[] }) {
  const { conversations, answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const isLast = useStore(conversations.state, (state) => state.turns.at(-1)?.id === turn.id);
  return (
    <>
      {offers.length > 0 && !turn.choices?.length && <p className="small muted">I can answer these:</p>}
      {offers.length > 0 && (
        <ul className="list offers" aria-label="Questions to choose from">
          {offers.map((question, i) => {
            const leftOut = turn.guessed?.[i]?.leftOut ?? [];
            return (
              <li key={question}>
                <button className="offer" disabled={busy} onClick={() => launch(answers.choose(turn, question))}>
                  <span dir="auto">{question}</span>
                  {leftOut.length > 0 && (
                    <span className="small muted">Leaves out {listed(leftOut.map(quoted), Infinity)}</span>
                  )}
                </button>
              </li>
            );
          })}
        </ul>
      )}
      {isLast && !turn.picked && <OtherWays turn={turn} />}
    </>
  );
}
