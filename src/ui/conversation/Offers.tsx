import { Blocks, ChevronDown, Copy, Search, Sparkles, SpellCheck, Tags } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import type { Turn } from '../../assistant/conversation';
import { listed, quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Menu, type MenuItem } from '../kit/Menu';
import { useLoaded } from '../kit/hooks';
import { useAnswering, useHasModel, useLaunch, useWorkspace } from '../kit/workspace-context';
import { UnknownWord } from '../reading/UnknownWord';
import { openModelDialog } from '../settings/dialogs';
import { openStep } from '../tidy/dialogs';

const MOST_CHOICES = 3;

/** What Quern offers in place of an answer that the words do not prove: three choices at most, until one is taken. */
export default function Offers({ turn, offers }: { turn: Turn; offers: string[] }) {
  const { conversations, answers, ownAssistant, readings, encoder } = useWorkspace();
  const launch = useLaunch();
  const [busy, hasModel] = [useAnswering(), useHasModel()];
  const { value: hasEncoder = true } = useLoaded(() => encoder.isKept(), [turn]);
  const [teaching, setTeaching] = useState(false);
  const taken = useStore(
    conversations.state,
    ({ turns }) => turns.find(({ id, question }) => id > turn.id && offers.includes(question))?.question,
  );
  const { makes, unknown, choices = [], guessed = [] } = turn;
  if (taken) return <p className="muted">You chose {quoted(taken)}.</p>;
  if (teaching && unknown) return <UnknownWord turn={turn} unknown={unknown} />;
  const model = {
    label: hasModel ? 'Ask the model' : 'Connect a model',
    icon: Sparkles,
    run: hasModel ? () => launch(answers.retry(turn)) : openModelDialog,
  };
  const categories = makes && { label: 'Make categories', icon: Tags, run: () => openStep({ ...makes, kind: 'sort' }) };
  // With no reading to offer, a model is the likeliest way to an answer.
  const lead: MenuItem | undefined = categories ?? (choices.length || turn.picked ? undefined : model);
  const otherWays = [
    unknown && { label: `Say what ${quoted(unknown.word)} means`, icon: SpellCheck, run: () => setTeaching(true) },
    unknown &&
      !hasEncoder && {
        label: 'Find the nearest in meaning',
        icon: Search,
        run: () => launch(readings.byMeaning(turn, unknown.word)),
      },
    lead !== model && model,
    { label: 'Build it from parts', icon: Blocks, run: () => launch(readings.build(unknown?.table)) },
    { label: 'Use my own chat assistant', icon: Copy, run: () => ownAssistant.start(turn) },
  ];
  return (
    <>
      <ul className="list offers" aria-label="Questions to choose from">
        {lead && (
          <li>
            <Button look="primary" className="large" icon={lead.icon} onClick={lead.run}>
              {lead.label}
            </Button>
          </li>
        )}
        {offers.slice(0, lead ? MOST_CHOICES - 1 : MOST_CHOICES).map((question, i) => (
          <li key={question}>
            <button className="offer" disabled={busy} onClick={() => launch(answers.choose(turn, question))}>
              <span dir="auto">{question}</span>
              {!choices.length && <span className="small muted">Another question, which Quern can answer</span>}
              {guessed[i]?.leftOut[0] && (
                <span className="small muted">Leaves out {listed(guessed[i].leftOut.map(quoted), Infinity)}</span>
              )}
            </button>
          </li>
        ))}
      </ul>
      {!turn.picked && (
        <div>
          <Menu items={otherWays}>
            <Button look="quiet" disabled={busy}>
              None of these <ChevronDown aria-hidden />
            </Button>
          </Menu>
        </div>
      )}
    </>
  );
}
