import { strftimeFormat } from '../../sql/date-formats';
import { is, isName } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { plainName, quoteText } from '../../sql/quote';
import { aggregatesIn, expressionsOf, withoutDirection } from '../../sql/scopes';
import { asReference, callsIn, spanOf, split } from '../../sql/tree';
import { spokenNumber } from '../../text/units';
import { clipped, counted } from '../../text/wording';
import type { Check } from './checked-query';

/** Items that run, but are not the columns that they look like. */
export const misreadItems: Check = async function* (checked) {
  const { select, scope } = checked;
  for (const item of select?.from ? split(select.select?.nodes ?? [], ',') : []) {
    const [first, last] = [item[0]!, item.at(-1)!];
    const isColumn = async (name: string) => (await checked.resolve({ name, start: 0, end: 0 }))?.column;
    const before = asReference(item.slice(0, -1));
    const heading = before && isName(last) && !sameName(before.name, last.value) && (await isColumn(last.value));
    if (heading)
      yield checked.warning(
        'logic',
        `A comma is missing: ${checked.text(before)} is shown under the heading ${heading.name}, and ${heading.name} itself is not shown.`,
        'Add the comma',
        { start: before.end, end: before.end, text: ',' },
      );
    const quotedColumn =
      item.length === 1 && first.kind === 'text' && scope.role === 'top' && (await isColumn(first.value));
    if (quotedColumn)
      yield checked.warning(
        'logic',
        `Single quotes make text, not a column, so every row shows the word ${checked.text(first)}.`,
        `Use ${plainName(quotedColumn.name)}`,
        { ...first, text: plainName(quotedColumn.name) },
      );
    const listed =
      first.kind === 'group' &&
      first.value === '[' &&
      first.nodes.length === 1 &&
      isName(first.nodes[0]) &&
      first.nodes[0];
    if (listed)
      yield checked.warning(
        'logic',
        `Square brackets make a list here; they do not quote a name as in SQL Server.`,
        'Remove the brackets',
        { ...first, text: checked.text(listed) },
      );

    const joined = select!.items.find(({ expression }) => expression[0] === first)?.expression ?? [];
    const pieces = split(joined, '||');
    const empty =
      pieces.length > 1 && !select!.group
        ? pieces.filter(asReference).map((piece) => `${checked.text(piece)} IS NULL`)
        : [];
    const count =
      empty.length &&
      (await checked.rowsWhere(`(${empty.join(' OR ')}) AND (${checked.text(select!.where?.nodes) || 'true'})`));
    if (count)
      yield checked.warning(
        'nulls',
        `|| gives NULL if any part is NULL, so ${counted(count, 'row')} of ${clipped(checked.text(joined), 50)} ${count > 1 ? 'are' : 'is'} empty. concat skips the empty parts.`,
        'Use concat',
        { ...spanOf(joined), text: `concat(${pieces.map((piece) => checked.text(piece)).join(', ')})` },
      );
  }
};

export const misusedCalls: Check = async function* (checked) {
  for (const call of expressionsOf(checked.scope.query).flatMap(callsIn)) {
    const { name, arguments: given } = call;
    const [written, isDistinct] = [checked.text(call), is(given[0], 'distinct')];
    const isTest =
      !is(given[0], 'case') &&
      !isDistinct &&
      given.some((node) => is(node, '=', '<>', '!=', '<', '<=', '>', '>=', 'like', 'is', 'in', 'between'));
    const hasElse = is(given[0], 'case') && is(given.at(-3), 'else') && given.at(-2)!.value === '0';
    if (name === 'count' && isTest && !call.filter)
      yield checked.warning(
        'logic',
        `${written} counts false as well as true: count skips only NULL.`,
        'Count only where it is true',
        { ...call, text: `count(*) FILTER (WHERE ${checked.text(given)})` },
      );
    if (name === 'count' && hasElse)
      yield checked.warning('logic', 'count counts the 0 after ELSE too: it skips only NULL.', 'Remove ELSE 0', {
        ...spanOf(given.slice(-3, -1)),
        text: '',
      });
    if (/^(sum|avg)$/.test(name) && isDistinct)
      yield checked.warning(
        'logic',
        `${written} drops every value that equals another, though they are from different rows.`,
        checked.select?.sources.length === 1 ? 'Remove DISTINCT' : undefined,
        { start: given[0]!.start, end: given[1]!.start, text: '' },
      );
    const format =
      name === 'strftime' &&
      given.find((node) => node.kind === 'text' && /yy|mm|dd/i.test(node.value) && !node.value.includes('%'));
    if (format)
      yield checked.warning(
        'logic',
        `The format ${checked.text(format)} has no % codes, so it is only repeated as text.`,
        `Use '${strftimeFormat(format.value)}'`,
        { ...format, text: quoteText(strftimeFormat(format.value)) },
      );

    const reference = name === 'avg' && !call.windowed && asReference(given);
    const found = reference && (await checked.resolve(reference));
    const inner = found && (await checked.definitionOf(found.source));
    if (!found || typeof inner !== 'object' || !inner.select?.group || checked.select!.group) continue;
    const item = inner.select.items.find(({ alias }) => sameName(alias ?? '', found.column.name));
    const [average, another] = aggregatesIn(item?.expression ?? []);
    if (average?.name !== 'avg' || another) continue;
    const { from, where } = inner.select;
    const [overall] = (
      await inner.rows<[number]>(`SELECT ${inner.text(average)}::DOUBLE ${inner.text(from)}\n${inner.text(where)}`)
    )[0]!;
    const [ofGroups] = (
      await checked.rows<[number]>(`SELECT ${written}::DOUBLE FROM ${checked.text(found.source.nodes)}`)
    )[0]!;
    if (Math.abs(overall - ofGroups) > Math.abs(overall) * 0.001)
      yield checked.warning(
        'averages',
        `This is an average of averages, in which a small group counts as much as a large one: ${spokenNumber(ofGroups)}. The average over all their rows is ${spokenNumber(overall)}.`,
      );
  }
};

export const keysJoinedByAnd: Check = async function* (checked) {
  for (const [name, clause] of [
    ['ORDER BY', checked.scope.query.order],
    ['GROUP BY', checked.select?.group],
  ] as const) {
    const keys = split(clause?.nodes ?? [], ',').find(
      (key) => split(key, 'and').length > 1 && split(key, 'and').every((part) => asReference(withoutDirection(part))),
    );
    if (keys)
      yield checked.warning(
        'logic',
        `${name} takes a comma between its keys. With AND, they become one value that is only true or false.`,
        'Use a comma',
        {
          ...spanOf(keys),
          text: split(keys, 'and')
            .map((key) => checked.text(key))
            .join(', '),
        },
      );
    const text = split(clause?.nodes ?? [], ',')
      .map(withoutDirection)
      .find((key) => key.length === 1 && key[0]!.kind === 'text')?.[0];
    if (text)
      yield checked.warning(
        'logic',
        `Single quotes make text, not a column, so ${name} ${checked.text(text)} does nothing.`,
        `Use ${plainName(text.value)}`,
        { ...text, text: plainName(text.value) },
      );
  }
};
