import { same, type Grouping } from '../reading';

/** One input of a chip's form. */
export type Control = { id: string; label: string } & (
  | { kind: 'choice'; options: string[]; value: string }
  | { kind: 'text' | 'number' | 'date'; value: string }
  | { kind: 'values'; of: Grouping; value: string[] }
);

/** What the user has entered, by the control's id. */
export type Entries = Record<string, string | string[]>;

export type Option<T> = [label: string, value: T];

/** Collects a form's controls as they are asked for. Each gives what was entered, or else what the reading has now. */
export class Form {
  readonly controls: Control[] = [];

  constructor(private readonly entries: Entries) {}

  /** A choice of one is made without being shown. */
  choose<T>(label: string, options: Option<T>[], current?: T): T {
    const [value, chosen] =
      options.find(([text]) => text === this.entries[label]) ??
      options.find(([, one]) => same(one, current)) ??
      options[0]!;
    if (options.length > 1)
      this.controls.push({ id: label, label, kind: 'choice', options: options.map(([text]) => text), value });
    return chosen;
  }

  /** Undefined unless what was typed is of its kind, since numbers and dates go into SQL as they are. */
  type(label: string, kind: 'text' | 'number' | 'date', current = ''): string | undefined {
    const value = String(this.entries[label] ?? current);
    this.controls.push({ id: label, label, kind, value });
    return { text: /\S/, number: /^-?\d{1,18}(\.\d{1,18})?$/, date: /^[1-9]\d{3}-\d\d-\d\d$/ }[kind].test(value)
      ? value
      : undefined;
  }

  pick(label: string, of: Grouping, current: string[] = []): string[] {
    const id = `${label} ${of.field} ${of.payee}`;
    const value = [this.entries[id] ?? current].flat();
    this.controls.push({ id, label, kind: 'values', of, value });
    return value;
  }
}
