import { ArrowRight } from 'lucide-react';
import { useStore } from 'zustand';
import type { Challenge } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { VerdictView } from './VerdictView';

export default function ChallengeVerdict({ challenge: { verdict, concept } }: { challenge: Challenge }) {
  const { practice } = useWorkspace();
  const launch = useLaunch();
  const judging = useStore(practice.state, (state) => state.judging > 0);
  const onward = concept && (
    <Button look="primary" icon={ArrowRight} onClick={() => launch(practice.onMyData())}>
      Another exercise
    </Button>
  );
  return <VerdictView verdict={verdict} judging={judging} onward={onward} />;
}
