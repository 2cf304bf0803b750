import { runSql } from './run-sql';

export const TOOLS = [runSql];
