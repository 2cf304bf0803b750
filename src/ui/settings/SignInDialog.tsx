import { useState } from 'react';
import { addressOfCode, goToSignIn, signInWithCode } from '../../workspace/page/sign-in';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';

export function SignInDialog({ onBack }: { onBack(): void }) {
  const workspace = useWorkspace();
  const [stays, setStays] = useState(false);
  const [byCode, setByCode] = useState(false);
  const [code, setCode] = useState('');
  const { value: address, error } = useLoaded(async () => (byCode ? addressOfCode(stays) : undefined), [byCode]);
  const action = byCode
    ? { label: 'Sign in', disabled: !code.trim(), run: () => signInWithCode(workspace, code) }
    : { label: 'Go to OpenRouter', run: () => goToSignIn(workspace, stays) };
  return (
    <Dialog title="Sign in with OpenRouter" action={action} extra={<Button onClick={onBack}>Other choices</Button>}>
      <p>
        OpenRouter offers many models through one account. You sign in there and come straight back, with your work as
        you left it.
      </p>
      <ul className="small key-help">
        <li>Its free models allow 20 requests a minute and 50 a day. A question takes two or three.</li>
        <li>It picks the free model, which can differ from one request to the next.</li>
        <li>
          Providers of free models may keep what they are sent, and may train on it. Mark sensitive columns as private
          first, and read{' '}
          <a href="https://openrouter.ai/terms" target="_blank" rel="noreferrer">
            its terms
          </a>
          .
        </li>
        <li>You pay nothing unless you later choose a paid model.</li>
      </ul>
      {byCode ? (
        <>
          {error && <Notice tone="problem">{error}</Notice>}
          {address && (
            <p>
              <a href={address} target="_blank" rel="noreferrer">
                Get a code from OpenRouter
              </a>
              , and paste it here.
            </p>
          )}
          <Field label="Code">
            <input autoComplete="off" value={code} onChange={(event) => setCode(event.target.value)} />
          </Field>
        </>
      ) : (
        <>
          <Check
            label="Stay signed in on this device"
            hint="Otherwise you are signed out when this tab closes."
            checked={stays}
            onChange={setStays}
          />
          <p className="small">
            <button type="button" className="link" onClick={() => setByCode(true)}>
              It did not bring me back: sign in with a code
            </button>
          </p>
        </>
      )}
    </Dialog>
  );
}
