import { kindOf, type Cell, type Column } from '../../sql/types';

const literal = (text: string) => text.replace(/[\\`*_[\]<>|&~]/g, '\\$&').replace(/\r?\n|\r/g, '<br>');

export function writeMarkdown(columns: Column[], rows: Cell[][]): string {
  const lines = [
    columns.map(({ name }) => literal(name)),
    columns.map(({ type }) => (kindOf(type) === 'number' ? '---:' : '---')),
    ...rows.map((row) => row.map((cell) => literal(cell ?? ''))),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}
