import type { Catalog } from '../../catalog/catalog';
import { readRows } from '../../catalog/rows';
import type { Result, Table } from '../../catalog/table';
import { delimitedLine } from '../../formats/export/csv';
import { writeMarkdown } from '../../formats/export/markdown';
import type { FileFormat } from '../../reports/export-table';
import { counted } from '../../text/wording';
import type { Conversations } from '../asking/conversations';
import type { Device } from '../device';
import type { Status } from '../status';

const MOST_COPIED_CELLS = 200_000;

interface Parts {
  device: Device;
  catalog: Catalog;
  status: Status;
  conversations: Conversations;
}

/** Tables and conversations as files, or on the clipboard. */
export class Exports {
  constructor(private readonly parts: Parts) {}

  async downloadTable(table: Table, format: FileFormat): Promise<void> {
    const { catalog, device, status } = this.parts;
    if (table.rowCount * table.columns.length > 200_000) status.announce(`Preparing ${table.name}.${format}…`);
    const { exportTable } = await import('../../reports/export-table');
    device.download(
      await device.withWriter((writer) => exportTable(catalog, table, format, writer)),
      `${table.name}.${format}`,
    );
  }

  async copyTable(table: Table, as: 'cells' | 'markdown'): Promise<void> {
    const { catalog, device, status } = this.parts;
    const { columns, rowCount } = table;
    if (rowCount * columns.length > MOST_COPIED_CELLS)
      throw new Error('That is too much for the clipboard. Export it as a file instead.');
    const rows = await readRows(catalog, table, 0, rowCount);
    const cells = () =>
      delimitedLine(
        columns.map(({ name }) => name),
        undefined,
        '\t',
      ) + rows.map((row) => delimitedLine(row, columns, '\t')).join('');
    await device.copy(as === 'cells' ? cells() : writeMarkdown(columns, rows));
    status.announce(`Copied ${counted(rowCount, 'row')}.`);
  }

  async downloadScript(): Promise<void> {
    const { catalog, conversations, device } = this.parts;
    const title = conversations.current.title || 'Queries';
    const { scriptOf } = await import('../../reports/sql-script');
    device.download(new Blob([await scriptOf(catalog, title, this.conversationResults())]), `${title}.sql`);
  }

  /** The conversation as one page. */
  async downloadPage(): Promise<void> {
    const { catalog, conversations, device } = this.parts;
    const { conversationHtml } = await import('../../reports/conversation-page');
    const title = conversations.current.title || 'Conversation';
    const html = await conversationHtml(catalog, title, conversations.turns, this.conversationResults());
    device.download(new Blob([html], { type: 'text/html' }), `${title}.html`);
  }

  private conversationResults(): Result[] {
    return this.parts.catalog.results.filter(
      ({ origin }) => origin.conversationId === this.parts.conversations.current.id,
    );
  }
}
