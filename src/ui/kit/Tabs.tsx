import type { KeyboardEvent } from 'react';

interface Props<T extends string> {
  label: string;
  tabs: readonly T[];
  current: T;
  onChange(tab: T): void;
}

export function Tabs<T extends string>({ label, tabs, current, onChange }: Props<T>) {
  function move(event: KeyboardEvent) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    const next = (tabs.indexOf(current) + step + tabs.length) % tabs.length;
    onChange(tabs[next]!);
    (event.currentTarget.children[next] as HTMLElement).focus();
  }
  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={move}>
      {tabs.map((tab) => (
        <button
          key={tab}
          type="button"
          role="tab"
          aria-selected={tab === current}
          tabIndex={tab === current ? 0 : -1}
          onClick={() => onChange(tab)}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}
