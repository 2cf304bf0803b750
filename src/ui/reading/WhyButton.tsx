import { TrendingUpDown } from 'lucide-react';
import { useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { totalOverTime } from '../../analysis/total-over-time';
import type { Result } from '../../catalog/table';
import { Button } from '../kit/Button';
import { Choice } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { Popover, SmallForm } from '../kit/Popover';
import { useAnswering, useLaunch, useWorkspace } from '../kit/workspace-context';

function TwoPeriods({ result, close }: { result: Result; close(): void }) {
  const { readings } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const { value: { all = [], last = 0 } = {}, error } = useLoaded(
    (signal) => readings.periods(result, signal),
    [result.dataId],
  );
  const [chosen, setChosen] = useState<{ before?: string; after?: string }>({});
  const { before = all[last - 1]?.value ?? '', after = all[last]?.value ?? '' } = chosen;
  const options = all.map(({ value, label }) => [value, label] as const).reverse();
  const isReady = !busy && before !== '' && before !== after;
  function submit() {
    if (!isReady) return;
    close();
    launch(readings.explainChange(result, before, after, !chosen.before && !chosen.after));
  }
  return (
    <SmallForm onSubmit={submit}>
      {error && <Notice tone="problem">{error}</Notice>}
      <Choice
        label="From"
        value={before}
        options={options}
        onChange={(value) => setChosen({ ...chosen, before: value })}
      />
      <Choice label="To" value={after} options={options} onChange={(value) => setChosen({ ...chosen, after: value })} />
      <div>
        <Button type="submit" look="primary" disabled={!isReady}>
          Break it down
        </Button>
      </div>
    </SmallForm>
  );
}

/** Shown on any result that is a total over time. */
export default function WhyButton({ result }: { result: Result }) {
  const { tables, modelSettings } = useWorkspace();
  const verifiedOnly = useStore(modelSettings.state, (state) => state.verifiedOnly);
  const fits = useMemo(() => totalOverTime(result, tables.all) !== undefined, [result, tables]);
  const label = 'Why did it change?';
  if (!fits || verifiedOnly) return null;
  return (
    <Popover
      label={label}
      trigger={
        <Button look="quiet" icon={TrendingUpDown}>
          {label}
        </Button>
      }
    >
      {(close) => <TwoPeriods result={result} close={close} />}
    </Popover>
  );
}
