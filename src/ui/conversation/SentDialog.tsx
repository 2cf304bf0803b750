import { useState } from 'react';
import { useStore } from 'zustand';
import { formatBytes } from '../../text/sizes';
import { totalUsage } from '../../workspace/asking/conversations';
import { bodyOf, type SentRequest } from '../../workspace/models/model-requests';
import { Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';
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

export default function SentDialog({ turnId }: { turnId?: string }) {
  const workspace = useWorkspace();
  const { value: all, loading } = useLoaded(() => workspace.requests.sent(), []);
  const requests = all?.filter((request) => !turnId || request.turnId === turnId).reverse() ?? [];
  const [open, setOpen] = useState(0);
  const [laidOut, setLaidOut] = useState(true);
  const usage = totalUsage(useStore(workspace.conversations.state));
  return (
    <Dialog wide title="What was sent">
      {usage && (
        <p>
          This conversation: <UsageLine usage={usage} />
        </p>
      )}
      <p className="muted">
        {!loading && !requests.length
          ? 'Nothing has left this browser in this conversation.'
          : 'Each request, newest first, as it left this browser. Only its headers, which hold your key, are left out.'}
      </p>
      {requests.length > 0 && (
        <Check
          label="Lay out for reading"
          hint="Turn this off to see the exact bytes."
          checked={laidOut}
          onChange={setLaidOut}
        />
      )}
      {requests.map((request, i) => (
        <div key={i} className="stack tight small">
          <button type="button" className="row" aria-expanded={open === i} onClick={() => setOpen(open === i ? -1 : i)}>
            <span className="link grow truncate">{request.purpose}</span>
            <span className="muted truncate">
              {request.url} · {formatBytes(request.bytes)} · {new Date(request.at).toLocaleTimeString()}
            </span>
          </button>
          {open === i && <Body request={request} laidOut={laidOut} />}
        </div>
      ))}
    </Dialog>
  );
}
