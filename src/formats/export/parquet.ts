import init, { Compression, Table, writeParquet as write, WriterPropertiesBuilder } from 'parquet-wasm/esm';
import wasmUrl from 'parquet-wasm/esm/parquet_wasm_bg.wasm?url';
import type { ReadContext } from '../read-context';

export async function writeParquet(stream: Blob, download: ReadContext['download']): Promise<Blob> {
  await init({ module_or_path: await download(wasmUrl) });
  const table = Table.fromIPCStream(new Uint8Array(await stream.arrayBuffer()));
  return new Blob([
    write(
      table,
      new WriterPropertiesBuilder().setCompression(Compression.SNAPPY).setMaxRowGroupSize(122_880).build(),
    ) as BlobPart,
  ]);
}
