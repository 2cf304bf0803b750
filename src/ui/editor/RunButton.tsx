import { Play, Square } from 'lucide-react';
import { Button } from '../kit/Button';

const SHORTCUT = /Mac|iP/.test(navigator.platform) ? '⌘ Enter' : 'Ctrl+Enter';

interface Props {
  running: boolean;
  disabled: boolean;
  /** What will run, if not everything. */
  part?: string;
  onRun(): void;
  onStop(): void;
}

export const RunButton = ({ running, disabled, part, onRun, onStop }: Props) =>
  running ? (
    <Button icon={Square} onClick={onStop}>
      Stop
    </Button>
  ) : (
    <Button look="primary" icon={Play} title={`Run (${SHORTCUT})`} disabled={disabled} onClick={onRun}>
      {part ? `Run ${part}` : 'Run'}
    </Button>
  );
