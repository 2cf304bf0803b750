import { quoteText } from '../sql/quote';
import type { Session } from './session';

/** Stands for a value that could not be scored. SQL sees NULL, which is neither a match nor a miss. */
export const UNSCORED = -1;

/** The two functions only look scores up. A value that was never prepared is an error, not a quiet miss. */
export const SCORE_FUNCTIONS = `
  CREATE SCHEMA _quern_search;
  CREATE TABLE _quern_search._quern_scores (_quern_topic VARCHAR, _quern_text VARCHAR, _quern_score DOUBLE);
  CREATE MACRO semantic_rank("column", "text") AS nullif(coalesce(
    (SELECT max(_quern_score) FROM _quern_search._quern_scores WHERE _quern_text = "column" AND _quern_topic = "text"),
    CASE WHEN "column" IS NULL THEN ${UNSCORED} ELSE error('semantic_rank and semantic_match take a text column as it is stored. Run the query that changes it first, then search that result.') END), ${UNSCORED});
  CREATE MACRO semantic_match("column", "text") AS semantic_rank("column", "text") >= 0.5,
    ("column", "text", threshold) AS semantic_rank("column", "text") >= threshold;`;

export async function loadScores(
  session: Session,
  topic: string,
  scores: [text: string, score: number][],
): Promise<void> {
  await session.execute(`DELETE FROM _quern_search._quern_scores WHERE _quern_topic = ${quoteText(topic)}`);
  for (let at = 0; at < scores.length; at += 2000) {
    const rows = scores
      .slice(at, at + 2000)
      .map(([text, score]) => `(${quoteText(topic)}, ${quoteText(text)}, ${score})`);
    await session.execute(`INSERT INTO _quern_search._quern_scores VALUES ${rows.join(', ')}`);
  }
}
