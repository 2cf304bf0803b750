import { Circle, CircleCheck } from 'lucide-react';
import { useStore } from 'zustand';
import { COURSE } from '../../learn/course';
import { CONCEPTS } from '../../learn/concepts';
import { learning, LEVELS, updateLearning } from '../../workspace/learning/progress';
import { startExercise } from '../../workspace/learning/practice';
import { launch } from '../../workspace/status';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { reveal } from '../shell/layout';
import './learn.css';

export default function LearnDialog() {
  const { tryFirst, solved, concepts } = useStore(learning);
  function start(exercise: number) {
    closeDialog();
    reveal('SQL');
    launch(startExercise(exercise));
  }
  return (
    <Dialog title="Learn SQL">
      <Check
        label="Let me try first"
        hint="Hides each answer's SQL until you have written your own."
        checked={tryFirst}
        onChange={(on) => updateLearning({ tryFirst: on })}
      />
      <h3>A short course, on the sample shop</h3>
      <ol className="list course">
        {COURSE.map(({ title }, i) => (
          <li key={title}>
            <button type="button" className="row" onClick={() => start(i)}>
              {solved.includes(i) ? (
                <CircleCheck className="solved" role="img" aria-label="Solved" />
              ) : (
                <Circle aria-hidden />
              )}
              {i + 1}. {title}
            </button>
          </li>
        ))}
      </ol>
      <h3>What you have met</h3>
      <ul className="list course small">
        {Object.entries(CONCEPTS).map(([name, [hint]]) => (
          <li key={name} className="row" title={hint}>
            <span className="grow">{name}</span>
            <span className={concepts[name] ? `badge${concepts[name] === 3 ? ' accent' : ''}` : 'muted'}>
              {LEVELS[concepts[name] ?? 0] || 'Not yet'}
            </span>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
