import Markdown from 'react-markdown';
import { ArrowRight, Check, Lightbulb, Play } from 'lucide-react';
import { useStore } from 'zustand';
import { skeletonOf } from '../../learn/concepts';
import type { Exercise } from '../../learn/course/lessons';
import { counted } from '../../text/wording';
import { isSolved } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

function ExerciseView({ exercise }: { exercise: Exercise }) {
  const { course, progress } = useWorkspace();
  const { title, task, hints, solution, discussion, also, check } = exercise;
  const taken = useStore(progress.state, (state) => state.exercises[exercise.id]?.hints ?? 0);
  const isDone =
    useStore(progress.state, (state) => state.exercises[exercise.id]?.isSolved) ?? taken > hints.length + 1;
  return (
    <>
      <div className="task stack tight">
        <h3>{title}</h3>
        <Markdown>{task}</Markdown>
        {check && <p className="small muted">Each run starts from the original data.</p>}
      </div>
      <div className="stack" aria-live="polite">
        {isDone ? (
          <>
            <h3>The answer</h3>
            <pre>{solution}</pre>
            <Markdown>{discussion}</Markdown>
            {also && (
              <>
                <p className="muted">Another way:</p>
                <pre>{also}</pre>
              </>
            )}
          </>
        ) : (
          <>
            {hints.slice(0, taken).map((hint) => (
              <p key={hint} className="hint-given">
                {hint}
              </p>
            ))}
            {taken > hints.length && <pre>{skeletonOf(solution)}</pre>}
            <div>
              <Button icon={Lightbulb} onClick={() => course.nextHint()}>
                {taken < hints.length
                  ? taken
                    ? 'Another hint'
                    : 'Hint'
                  : taken === hints.length
                    ? 'Show the outline'
                    : 'Show the answer'}
              </Button>
            </div>
          </>
        )}
      </div>
    </>
  );
}

export function LessonView() {
  const { course, progress } = useWorkspace();
  const launch = useLaunch();
  const learning = useStore(progress.state);
  const at = learning.page.lesson;
  const lesson = useStore(course.state, (state) => state.lessons[at ?? -1]);
  const { exercise } = course;
  if (!lesson)
    return (
      <>
        <h2>Playground</h2>
        <p>
          Try anything here, including CREATE, INSERT, UPDATE and DELETE. This copy of the library is apart from your
          own tables, and Reset brings it back. Changes last until you close or reload the page.
        </p>
      </>
    );
  return (
    <>
      <h2>
        {at! + 1}. {lesson.title}
      </h2>
      <nav className="pages row wrap" aria-label="Pages of the lesson">
        <Button aria-current={exercise ? undefined : 'page'} onClick={() => course.turnTo({ lesson: at })}>
          Lesson
        </Button>
        {lesson.exercises.map((one, i) => (
          <Button
            key={one.id}
            icon={isSolved(learning, one) ? Check : undefined}
            title={one.title}
            aria-label={`Exercise ${i + 1}: ${one.title}${isSolved(learning, one) ? ', solved' : ''}`}
            aria-current={one === exercise ? 'page' : undefined}
            onClick={() => course.turnTo({ lesson: at, exercise: one.id })}
          >
            {i + 1}
          </Button>
        ))}
      </nav>
      {exercise ? (
        <ExerciseView exercise={exercise} />
      ) : (
        <>
          <Markdown>{lesson.text}</Markdown>
          <h3>The example in the editor</h3>
          <p>{lesson.example.text}</p>
          <div className="row wrap">
            <Button icon={Play} onClick={() => (course.setSql(lesson.example.sql), launch(course.run()))}>
              Run the example
            </Button>
            <Button look="primary" icon={ArrowRight} onClick={() => course.next()}>
              Start the exercises
            </Button>
          </div>
        </>
      )}
    </>
  );
}

export function LibraryTables() {
  const { course } = useWorkspace();
  const launch = useLaunch();
  const tables = useStore(course.state, (state) => state.tables);
  return (
    <section className="library stack tight small" aria-label="The library’s tables">
      <h3 className="caption">Tables</h3>
      {!tables.length && <p className="muted">Starting the course’s database…</p>}
      {tables.map((table) => (
        <p key={table.name}>
          <button
            type="button"
            className="link"
            title={`Show its ${counted(table.rowCount, 'row')}`}
            onClick={() => launch(course.preview(table))}
          >
            {table.name}
          </button>{' '}
          <span className="muted">{table.columns.map(({ name }) => name).join(', ')}</span>
        </p>
      ))}
    </section>
  );
}
