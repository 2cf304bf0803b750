import { useEffect } from 'react';
import { useStore } from 'zustand';
import { Loading } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { layout } from '../shell/layout';
import { Contents } from './Contents';
import { CourseDesk } from './CourseDesk';
import { LessonView, LibraryTables } from './LessonView';
import './course.css';

export default function LearnPage() {
  const { course, progress } = useWorkspace();
  const launch = useLaunch();
  const isOpen = useStore(course.state, (state) => state.lessons.length > 0);
  const page = useStore(progress.state, (state) => state.page);
  const phone = useStore(layout, (state) => state.phone);
  useEffect(() => void (isOpen || launch(course.open())), [course, launch, isOpen]);
  if (!isOpen) return <Loading />;
  const key = `${page.lesson} ${page.exercise}`;
  return (
    <div className="learn">
      {phone ? (
        <details key={key} className="contents-menu">
          <summary>Lessons and practice</summary>
          <Contents />
        </details>
      ) : (
        <Contents />
      )}
      <article key={page.lesson} className="lesson stack" aria-label="Lesson" tabIndex={0}>
        <LessonView />
        {!phone && <LibraryTables />}
      </article>
      <CourseDesk />
      {phone && (
        <div className="lesson">
          <LibraryTables />
        </div>
      )}
    </div>
  );
}
