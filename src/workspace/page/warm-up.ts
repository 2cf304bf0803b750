import type { Engine } from '../../engine/engine';

/** Starts the engine, and readies the code that imports a file and answers a question. */
export async function warmUp(engine: Engine): Promise<void> {
  const [{ keepWorkerReady }, { precompile }] = await Promise.all([
    import('../../formats/worker'),
    import('../../engine/precompile'),
    import('../../engine/chunks'),
    import('../../prepare/import-file'),
    import('../../catalog/run-query'),
  ]);
  keepWorkerReady();
  // Real work that waits would gain nothing by it. Nothing depends on it, and an engine that cannot start is reported with the first real task.
  engine.task(async (session) => engine.hasQueue || precompile(session), { background: true }).catch(() => {});
  await Promise.all([
    import('../../questions/answer'),
    import('../../search/finder'),
    import('../../analysis/checks/checks'),
  ]);
}
