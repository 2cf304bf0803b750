import { useEffect } from 'react';
import { useStore } from 'zustand';
import { DOWNLOAD_BYTES } from '../../models/encoder/encoder';
import { formatDollars } from '../../models/prices';
import { formatBytes } from '../../text/sizes';
import { counted } from '../../text/wording';
import type { EncoderRequest } from '../../workspace/models/page-encoder';
import type { Proposal } from '../../workspace/models/text-consent';
import { Button } from '../kit/Button';
import { closeDialog, Dialog, openDialog } from '../kit/Dialog';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

function SendText({ proposal }: { proposal: Proposal }) {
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

function Download({ request: { purpose, answer } }: { request: EncoderRequest }) {
  useEffect(() => () => answer('cancel'), [answer]);
  return (
    <Dialog
      title="Download a model for meaning?"
      action={{ label: `Download ${formatBytes(DOWNLOAD_BYTES)}`, run: () => answer(true) }}
      extra={<Button onClick={() => (answer(false), closeDialog())}>Do without</Button>}
    >
      <p>{purpose}, Quern needs a small model that reads English. It runs on this device, so your text stays here.</p>
      <p className="muted">It is fetched once, from this site or from huggingface.co, and then works offline.</p>
    </Dialog>
  );
}

/** How far a download or the reading of a column's text has got, with a way to stop it. */
export function TextProgress({ className = '' }: { className?: string }) {
  const { consent, encoder, editor, answers } = useWorkspace();
  const launch = useLaunch();
  const scored = useStore(consent.state, (state) => state.progress);
  const own = useStore(encoder.state, (state) => state.progress);
  const fraction = scored ?? own?.fraction;
  const doing = own?.of === 'download' ? 'Downloading the model' : 'Reading the text';
  return (
    fraction !== undefined && (
      <div className={`row ${className}`}>
        <span className="small">{doing}…</span>
        <progress aria-label={doing} value={fraction} />
        <Button onClick={() => (editor.stop(), encoder.stop(), launch(answers.stop()))}>Stop</Button>
      </div>
    )
  );
}

/** Asks before a column's text leaves the browser or the encoder is downloaded, and shows either going. */
export function Consents() {
  const { consent, encoder } = useWorkspace();
  const proposal = useStore(consent.state, (state) => state.proposal);
  const request = useStore(encoder.state, (state) => state.request);
  useEffect(() => proposal && openDialog(<SendText proposal={proposal} />), [proposal]);
  useEffect(() => request && openDialog(<Download request={request} />), [request]);
  return <TextProgress className="announcement sending" />;
}
