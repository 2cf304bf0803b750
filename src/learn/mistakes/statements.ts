import { is } from '../../sql/lexer';
import { plainName } from '../../sql/quote';
import { statementsIn } from '../../sql/statements';
import { nest, split, textAt } from '../../sql/tree';
import type { Rule } from './mistake';

const PRACTISE = 'To practise it, use the playground under Learn, whose tables can be changed and reset.';

/** SQL that would change something, and the query that is nearest to it. */
export const notAQuery: Rule = ({ sql, tokens }) => {
  const [first, ...others] = statementsIn(sql);
  if (first && others.length)
    return {
      span: others[0]!,
      explanation:
        'Each run is one query. The editor runs the statement under the cursor, or the text that you select.',
      fixes: [{ label: 'Keep only the first', sql: textAt(sql, first) }],
    };
  const nodes = nest(textAt(sql, { start: 0, end: first?.end ?? 0 }));
  const place = (word: string) => nodes.findIndex((node) => is(node, word));
  const [span, where] = [tokens[0]!, place('where') < 0 ? '' : `\n${textAt(sql, nodes.slice(place('where')))}`];
  if (is(span, 'create') && place('as') > 1) {
    const name = textAt(sql, nodes[place('as') - 1]!);
    return {
      span,
      explanation: `Every query’s rows are kept as a result. Run the query alone, then choose “Keep as a table” in its menu and call it ${name}: it will follow its sources, as a view does.`,
      fixes: [{ label: 'Run the query alone', sql: textAt(sql, nodes.slice(place('as') + 1)) }],
    };
  }
  if (is(span, 'update') && place('set') > 1) {
    const changes = split(nodes.slice(place('set') + 1, where ? place('where') : undefined), ',').map(
      ([column, , ...value]) =>
        `${textAt(sql, value)} AS ${plainName(`new_${textAt(sql, column!).replaceAll('"', '')}`)}`,
    );
    return {
      span,
      explanation: `Quern never changes your data with SQL; a tidy step does that. A query can show the rows that this would change. ${PRACTISE}`,
      fixes: [
        {
          label: 'Show the rows it would change',
          sql: `SELECT *, ${changes.join(', ')}\nFROM ${textAt(sql, nodes.slice(1, place('set')))}${where}`,
        },
      ],
    };
  }
  if (is(span, 'delete'))
    return {
      span,
      explanation: `Quern never deletes your rows with SQL; the tidy step “Leave rows out” does that. ${PRACTISE}`,
      fixes: [{ label: 'Show the rows it would delete', sql: `SELECT *\n${textAt(sql, nodes.slice(1))}` }],
    };
  if (!is(span, 'create', 'insert', 'alter', 'drop', 'truncate')) return undefined;
  return {
    span,
    explanation: `${span.value.toUpperCase()} would change your workspace, where SQL only reads. To make a table, add a file or paste some cells. ${PRACTISE}`,
    fixes: [],
  };
};
