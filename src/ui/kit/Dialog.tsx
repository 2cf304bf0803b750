import { X } from 'lucide-react';
import { createContext, use, useEffect, useId, useRef, useState, type FormEvent, type ReactNode } from 'react';
import { createStore, useStore } from 'zustand';
import { messageOf } from '../../text/errors';
import { Button } from './Button';
import { Deferred } from './Deferred';
import { Notice } from './Notice';

const dialogs = createStore(() => ({ open: [] as { key: number; content: ReactNode }[] }));
let opened = 0;

/** Shows a dialog above any that are open. */
export const openDialog = (content: ReactNode) =>
  dialogs.setState(({ open }) => ({ open: [...open, { key: opened++, content }] }));

export const closeDialog = () => [...document.querySelectorAll<HTMLDialogElement>('dialog[open]')].at(-1)?.close();

export const closeDialogs = () =>
  document.querySelectorAll<HTMLDialogElement>('dialog[open]').forEach((dialog) => dialog.close());

const Forget = createContext(() => {});

export function Dialogs() {
  return useStore(dialogs).open.map(({ key, content }) => (
    <Forget
      key={key}
      value={() => dialogs.setState(({ open }) => ({ open: open.filter((other) => other.key !== key) }))}
    >
      <Deferred fallback={null}>{content}</Deferred>
    </Forget>
  ));
}

interface Props {
  title: string;
  wide?: boolean;
  /** The main button. The dialog closes when `run` succeeds, and shows why if it throws. */
  action?: { label: string; danger?: boolean; disabled?: boolean; run(): unknown };
  /** More buttons, at the footer's left. */
  extra?: ReactNode;
  children: ReactNode;
}

export function Dialog({ title, wide, action, extra, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [problem, setProblem] = useState<string>();
  const [busy, setBusy] = useState(false);
  const close = () => element.current?.close();
  useEffect(() => {
    element.current!.showModal();
    element.current!.querySelector<HTMLElement>('[data-first]')?.focus();
  }, []);

  async function submit(event: FormEvent) {
    event.preventDefault();
    if (!action) return;
    setBusy(true);
    try {
      await action.run();
      close();
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(false);
  }

  return (
    <dialog ref={element} className={wide ? 'wide' : undefined} aria-labelledby={titleId} onClose={use(Forget)}>
      <form onSubmit={submit}>
        <header className="row">
          <h2 id={titleId} className="grow truncate">
            {title}
          </h2>
          <Button icon={X} label="Close" onClick={close} />
        </header>
        <div className="dialog-body stack">
          {children}
          {problem && <Notice tone="problem">{problem}</Notice>}
        </div>
        {(action ?? extra) && (
          <footer className="row wrap">
            {extra}
            <span className="grow" />
            <Button onClick={close}>{action ? 'Cancel' : 'Done'}</Button>
            {action && (
              <Button type="submit" look={action.danger ? 'danger' : 'primary'} disabled={busy || action.disabled}>
                {action.label}
              </Button>
            )}
          </footer>
        )}
      </form>
    </dialog>
  );
}
