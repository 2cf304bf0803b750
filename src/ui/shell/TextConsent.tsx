import { useEffect } from 'react';
import { useStore } from 'zustand';
import { formatDollars } from '../../models/prices';
import { counted } from '../../text/wording';
import type { Proposal } from '../../workspace/models/text-consent';
import { Button } from '../kit/Button';
import { closeDialog, Dialog, openDialog } from '../kit/Dialog';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

function Consent({ proposal }: { proposal: Proposal }) {
  const { purpose, subject, rows, texts, tokens, dollars, to, otherwise, answer } = proposal;
  // Only the first answer counts, so closing after a choice changes nothing.
  useEffect(() => () => answer('cancel'), [answer]);
  return (
    <Dialog
      title="Send this text?"
      action={{ label: 'Send', run: () => answer(true) }}
      extra={<Button onClick={() => (answer(false), closeDialog())}>{otherwise}</Button>}
    >
      <p>
        {purpose}, the text of <strong>{subject}</strong> has to go to {to}.
      </p>
      <p>
        That is {counted(rows, 'row')} ({counted(texts, 'different text')}), about {counted(tokens, 'token')}.{' '}
        {dollars === null ? "Quern does not know this model's price." : `Estimated cost: ${formatDollars(dollars)}.`}
      </p>
    </Dialog>
  );
}

/** Asks before a column's text leaves the browser, and shows it going. */
export function TextConsentView() {
  const { consent, editor, answers } = useWorkspace();
  const launch = useLaunch();
  const { proposal, progress } = useStore(consent.state);
  useEffect(() => proposal && openDialog(<Consent proposal={proposal} />), [proposal]);
  return (
    progress !== undefined && (
      <div className="announcement sending card row">
        <span className="small">Reading the text…</span>
        <progress aria-label="Reading the text" value={progress} />
        <Button onClick={() => (editor.stop(), launch(answers.stop()))}>Cancel</Button>
      </div>
    )
  );
}
