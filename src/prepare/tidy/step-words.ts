import type { TidyStep } from '../../catalog/records/tidying';
import type { Table } from '../../catalog/table';
import { clipped, listed, quoted } from '../../text/wording';

export const STEP_NAMES: Record<TidyStep['kind'], string> = {
  rename: 'Rename',
  hide: 'Hide',
  type: 'Change type',
  merge: 'Merge spellings',
  replace: 'Replace values',
  empty: 'Treat as empty',
  fill: 'Fill down',
  split: 'Split',
  sort: 'Sort into groups by meaning',
  group: 'Sort into groups by words',
  exclude: 'Leave rows out',
  dedupe: 'Drop duplicates',
  calculate: 'Add a calculated column',
  lookup: 'Look up columns',
  unpivot: 'Turn columns into rows',
};

const all = (texts: string[], last = 'and') => listed(texts.map(quoted), 4, last);

/** What a step does, in a line. */
export function stepInWords(step: TidyStep, tables: Table[]): string {
  const column = 'column' in step ? quoted(step.column) : '';
  switch (step.kind) {
    case 'rename':
      return `Rename ${column} to ${quoted(step.to)}`;
    case 'hide':
      return `Hide ${column}`;
    case 'type':
      return `Change ${column} to ${step.to === 'text' ? 'text' : `${step.to}s`}`;
    case 'merge':
      return `In ${column}, merge the spellings of ${all(step.groups.map(({ to }) => to))}`;
    case 'replace':
      return `In ${column}, replace ${step.find ? quoted(step.find) : 'empty values'} with ${step.with ? quoted(step.with) : 'nothing'}`;
    case 'empty':
      return `In ${column}, treat ${all(step.values)} as empty`;
    case 'fill':
      return `Fill ${column} down`;
    case 'split':
      return `Split ${column} at ${quoted(step.separator)} into ${all(step.into)}`;
    case 'dedupe':
      return `Drop rows that repeat another in ${step.columns.length ? all(step.columns) : 'every column'}`;
    case 'exclude':
      return `Leave out rows where ${column} ${step.test} ${step.test === 'is empty' ? '' : all(step.values, 'or')}`.trim();
    case 'calculate':
      return `Add ${quoted(step.name)} as ${clipped(step.expression, 80)}`;
    case 'group':
      return `Sort ${column} into ${all([...new Set(step.rules.map(({ group }) => group).filter(Boolean))])}, as ${quoted(step.name)}`;
    case 'sort':
      return `Sort ${column} by meaning into ${all(step.groups.map(({ name }) => name).filter(Boolean))}, as ${quoted(step.name)}`;
    case 'lookup':
      return `${step.sum ? 'Add up' : 'Look up'} ${all(step.columns)} from ${tables.find(({ id }) => id === step.tableId)?.name ?? 'a removed table'}, by ${all(step.keys.map(({ own }) => own))}`;
    case 'unpivot':
      return `Turn ${step.columns === 'periods' ? 'the periods across the columns' : all(step.columns)} into rows of ${all([step.name, step.value])}`;
  }
}
