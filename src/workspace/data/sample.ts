import type { Catalog } from '../../catalog/catalog';
import { isImported, type ImportedTable } from '../../catalog/table';
import type { Knowledge } from '../../knowledge/knowledge';
import type { Editor } from '../editing/editor';
import type { Imports } from './imports';

const SAMPLE_TABLES = ['orders', 'customers', 'products', 'order_items', 'reviews'];
const POINTS_AT = { customer_id: 'customers', order_id: 'orders', product_id: 'products' };

export const SAMPLES = [
  { kind: 'shop', label: 'a shop' },
  { kind: 'survey', label: 'a survey' },
  { kind: 'tickets', label: 'support tickets' },
  { kind: 'statement', label: 'a bank statement' },
] as const;

interface Parts {
  catalog: Catalog;
  knowledge: Knowledge;
  imports: Imports;
  editor: Editor;
}

/** Data that is made up, to try Quern on. */
export class Sample {
  constructor(private readonly parts: Parts) {}

  /** One of their tables, whatever it is called now. */
  table(name: string): ImportedTable | undefined {
    return this.parts.catalog.all
      .filter(isImported)
      .find(({ sample, sources }) => sample && sources[0].fileName === `${name}.csv`);
  }

  /** Adds a sample unless it is here, the same way as any other file, and shows it. */
  async add(kind: (typeof SAMPLES)[number]['kind'] = 'shop'): Promise<void> {
    const { catalog, imports, editor } = this.parts;
    if (kind === 'shop') await this.addShop();
    else if (!this.table(kind)) {
      const { sampleText } = await import('../../prepare/sample/single-tables');
      const { tables } = await imports.addFiles([new File([sampleText(kind)], `${kind}.csv`)], 'apart');
      for (const table of tables) catalog.update(table, { sample: true });
      imports.dismissQuiet();
    } else editor.introduce(this.table(kind)?.id ?? '');
  }

  /** Loads what is missing of the shop, then declares its keys. */
  private async addShop(): Promise<void> {
    const { catalog, knowledge, imports } = this.parts;
    if (SAMPLE_TABLES.every((name) => this.table(name))) return;
    const { sampleShop } = await import('../../prepare/sample/shop');
    const missing = sampleShop().filter(({ name }) => !this.table(name.replace('.csv', '')));
    const { tables } = await imports.addFiles(
      missing.map(({ name, text }) => new File([text], name)),
      'apart',
    );
    for (const table of tables) catalog.update(table, { sample: true });
    for (const table of SAMPLE_TABLES.flatMap((name) => this.table(name) ?? [])) {
      const has = (name: string) => table.columns.some((column) => column.name === name);
      const foreignKeys = Object.entries(POINTS_AT).flatMap(([column, name]) => {
        const target = this.table(name);
        return target && has(column) ? [{ columns: [column], tableId: target.id, references: ['id'] }] : [];
      });
      catalog.update(table, { primaryKey: has('id') ? ['id'] : ['order_id', 'product_id'], foreignKeys });
    }
    const orders = this.table('orders');
    if (orders && tables.some(({ id }) => id === orders.id))
      knowledge.addNotes(
        [{ kind: 'alias', table: orders.name, column: 'amount', text: 'sales, revenue, order value' }],
        'the sample shop',
      );
    imports.dismissQuiet();
  }
}
