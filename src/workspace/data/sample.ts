import { isImported, type ImportedTable } from '../../catalog/table';
import type { Parts } from '../workspace';

const SAMPLE_TABLES = ['orders', 'customers', 'products', 'order_items', 'reviews'];
const POINTS_AT = { customer_id: 'customers', order_id: 'orders', product_id: 'products' };

/** The sample shop. */
export class Sample {
  constructor(private readonly parts: Parts) {}

  /** One of its tables, whatever it is called now. */
  table(name: string): ImportedTable | undefined {
    return this.parts.catalog.all
      .filter(isImported)
      .find(({ sample, sources }) => sample && sources[0].fileName === `${name}.csv`);
  }

  /** Loads what is missing of it, the same way as any other files, then declares its keys. */
  async add(): Promise<void> {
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
