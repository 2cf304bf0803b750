import { addFiles, dismissQuietImports } from './files';
import { catalog } from './workspace';

const LINKS = { customer_id: 'customers', order_id: 'orders', product_id: 'products' };

/** Loads the sample shop the same way as any other files, then declares its keys. */
export async function addSample(): Promise<void> {
  const { sampleShop } = await import('../catalog/sample');
  const { tables } = await addFiles(
    sampleShop().map(({ name, text }) => new File([text], name)),
    'keep',
  );
  for (const table of tables) {
    const has = (name: string) => table.columns.some((column) => column.name === name);
    const foreignKeys = Object.entries(LINKS).flatMap(([column, name]) => {
      const target = tables.find((other) => other.source?.fileName === `${name}.csv`);
      return target && has(column) ? [{ columns: [column], tableId: target.id, references: ['id'] }] : [];
    });
    catalog.update(table.id, { primaryKey: has('id') ? ['id'] : ['order_id', 'product_id'], foreignKeys });
  }
  dismissQuietImports();
}
