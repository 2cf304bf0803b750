/** Loads the code that imports a file and runs a query. */
export async function warmUp(): Promise<void> {
  const [{ keepWorkerReady }] = await Promise.all([
    import('../formats/worker'),
    import('../catalog/imports'),
    import('../catalog/results'),
  ]);
  keepWorkerReady();
}
