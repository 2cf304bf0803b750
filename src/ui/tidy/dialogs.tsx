import { lazy } from 'react';
import type { TidyStep } from '../../catalog/records/tidying';
import { STEP_NAMES } from '../../prepare/tidy/step-words';
import type { Column } from '../../sql/types';
import { openDialog } from '../kit/Dialog';
import type { MenuItem } from '../kit/Menu';

const StepDialog = lazy(() => import('./StepDialog'));
const StepsDialog = lazy(() => import('./StepsDialog'));

export interface StepRequest {
  tableId: string;
  kind: TidyStep['kind'];
  column?: string;
  /** The step that is being edited. */
  at?: number;
  onDone?(): void;
}

export const openStep = (request: StepRequest) => openDialog(<StepDialog {...request} />);
export const openSteps = (tableId: string) => openDialog(<StepsDialog tableId={tableId} />);

const OF_ANY_COLUMN = ['rename', 'hide', 'type', 'replace', 'empty', 'fill', 'exclude'] as const;
const OF_TEXT = ['merge', 'split', 'sort', 'group'] as const;
const OF_TABLE = ['calculate', 'lookup', 'dedupe', 'unpivot'] as const;

/** The steps that a column's menu offers. */
export function stepItems(tableId: string, column: Column): (MenuItem | 'line')[] {
  const item = (kind: TidyStep['kind']) => ({
    label: STEP_NAMES[kind],
    run: () => openStep({ tableId, kind, column: column.name }),
  });
  return [
    ...(column.type === 'VARCHAR' ? OF_TEXT.map(item) : []),
    ...OF_ANY_COLUMN.map(item),
    'line',
    ...OF_TABLE.map(item),
  ];
}
