import { parse as parseYaml } from 'yaml';
import { z } from 'zod';

const Exercise = z.strictObject({
  /** Progress is kept by this, so it never changes. */
  id: z.string(),
  title: z.string(),
  task: z.string(),
  solution: z.string().trim(),
  ordered: z.boolean().default(false),
  exact: z.boolean().optional(),
  check: z.string().optional(),
  hints: z.array(z.string()).min(2),
  discussion: z.string(),
  /** Another right answer, shown after the discussion. */
  also: z.string().trim().optional(),
  /** Its number in format version 1, whose progress counts for it. */
  formerly: z.number().optional(),
});

const Lesson = z.strictObject({
  title: z.string(),
  text: z.string(),
  example: z.strictObject({ sql: z.string().trim(), text: z.string() }),
  exercises: z.array(Exercise),
});

export type Exercise = z.infer<typeof Exercise>;
export type Lesson = z.infer<typeof Lesson>;

const files = import.meta.glob<string>('./lessons/*/*.yaml', { query: '?raw', import: 'default', eager: true });

/** The course, in the order of its files' names. */
export const LESSONS: Lesson[] = Object.keys(files)
  .sort()
  .map((path) => Lesson.parse(parseYaml(files[path]!)));

export const EXERCISES = LESSONS.flatMap(({ exercises }) => exercises);
