import { askUser } from './ask-user';
import { describeTables } from './describe-tables';
import { explainChange } from './explain-change';
import { findValues } from './find-values';
import { proposeTidyStep } from './propose-tidy-step';
import { runSql } from './run-sql';
import { runVerifiedQuery } from './run-verified-query';
import { saveFinding } from './save-finding';
import { searchFindings } from './search-findings';
import { searchNotes } from './search-notes';
import { searchTables } from './search-tables';
import { summariseColumn } from './summarise-column';

/** Every conversation gets all of them, so that the cached prefix does not depend on the workspace. */
export const TOOLS = [
  runSql,
  runVerifiedQuery,
  explainChange,
  findValues,
  searchTables,
  describeTables,
  searchNotes,
  searchFindings,
  saveFinding,
  proposeTidyStep,
  summariseColumn,
  askUser,
];
