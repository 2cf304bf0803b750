import { useState } from 'react';
import { useStore } from 'zustand';
import { dateText } from '../../text/locale';
import { formatBytes } from '../../text/sizes';
import { listed } from '../../text/wording';
import { totalUsage } from '../../workspace/asking/conversations';
import { bodyOf, type SentRequest } from '../../workspace/models/model-requests';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';
import { SentList } from './SentList';
import { UsageLine } from './UsageLine';

function readable(body: string): string {
  try {
    return JSON.stringify(JSON.parse(body), null, 2).replace(/\\(.)/g, (all, escaped: string) =>
      escaped === 'n' ? '\n' : escaped === '"' ? '"' : all,
    );
  } catch {
    return body;
  }
}

function Body({ request, laidOut }: { request: SentRequest; laidOut: boolean }) {
  const { value = '' } = useLoaded(() => bodyOf(request), [request]);
  return (
    <pre className="sent" tabIndex={0}>
      {laidOut ? readable(value) : value}
    </pre>
  );
}

function RawRequests({ requests }: { requests: SentRequest[] }) {
  const [open, setOpen] = useState(0);
  const [laidOut, setLaidOut] = useState(true);
  return (
    <>
      <p className="muted">
        Each request, newest first, as it left this browser. Only its headers, which hold your key, are left out.
      </p>
      {
        <Check
          label="Lay out for reading"
          hint="Turn this off to see the exact bytes."
          checked={laidOut}
          onChange={setLaidOut}
        />
      }
      {requests.map((request, i) => (
        <div key={i} className="stack tight small">
          <button type="button" className="row" aria-expanded={open === i} onClick={() => setOpen(open === i ? -1 : i)}>
            <span className="link grow truncate">{request.purpose}</span>
            <span className="muted truncate">
              {request.url} · {formatBytes(request.bytes)} · {dateText(request.at, { timeStyle: 'medium' })}
            </span>
          </button>
          {open === i && <Body request={request} laidOut={laidOut} />}
        </div>
      ))}
    </>
  );
}

export default function SentDialog({ turnId }: { turnId?: string }) {
  const workspace = useWorkspace();
  const { value: requests } = useLoaded(
    async () => (await workspace.requests.sent()).filter((request) => !turnId || request.turnId === turnId),
    [],
  );
  const [isRaw, setRaw] = useState(false);
  const usage = totalUsage(useStore(workspace.conversations.state));
  const places = new Set(requests?.map(({ url }) => (URL.canParse(url) ? new URL(url).host : url)));
  const toggle = (
    <Button onClick={() => setRaw(!isRaw)}>{isRaw ? 'Back to the plain list' : 'Show the raw requests'}</Button>
  );
  return (
    <Dialog wide title="What was sent" extra={requests?.length ? toggle : undefined}>
      {usage && (
        <p>
          This conversation: <UsageLine usage={usage} />
        </p>
      )}
      {requests?.length === 0 && <p className="muted">Nothing has left this browser in this conversation.</p>}
      {requests?.[0] &&
        (isRaw ? (
          <RawRequests requests={requests.toReversed()} />
        ) : (
          <>
            <p className="muted">
              This went to {listed([...places])}, with Quern’s instructions, today’s date and your time zone.
            </p>
            <SentList requests={requests} />
          </>
        ))}
    </Dialog>
  );
}
