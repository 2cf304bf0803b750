// Runs DuckDB's own worker script on a module that the page has compiled, so that a restart reuses the compiled code.
declare function importScripts(url: string): void;

let memory: WebAssembly.Memory | undefined;

/**
 * DuckDB's bindings read and write through views such as `HEAPU8`, which stay short when another thread grows the
 * memory. Its module object is private, so this catches the first assignment and makes each view follow the memory.
 */
function keepViewsWhole(): void {
  for (const [name, View] of Object.entries({ HEAPU8: Uint8Array, HEAP32: Int32Array, HEAPF64: Float64Array })) {
    Object.defineProperty(Object.prototype, name, {
      set(this: object, view: ArrayBufferView) {
        Object.defineProperty(this, name, {
          get: () => (memory && view.buffer !== memory.buffer ? (view = new View(memory.buffer)) : view),
          set: (fresh: ArrayBufferView) => (view = fresh),
        });
      },
    });
  }
}

addEventListener(
  'message',
  (event: MessageEvent<{ script: string; module: WebAssembly.Module }>) => {
    event.stopImmediatePropagation();
    const { script, module } = event.data;
    WebAssembly.instantiateStreaming = async (_, imports) => {
      const instance = await WebAssembly.instantiate(module, imports);
      memory = (imports?.['env']?.['memory'] ?? instance.exports['memory']) as WebAssembly.Memory;
      // For the benchmark and tests, which have no other way to reach a worker's memory.
      Object.assign(self, { engineMemory: memory });
      return { module, instance };
    };
    // The module was the only thing that DuckDB had any reason to fetch.
    self.fetch = async () => new Response('');
    // DuckDB's bindings name these, which exist only on a secure page. Quern never gives it one.
    for (const name of ['FileSystemSyncAccessHandle', 'FileSystemFileHandle'])
      if (!(name in self)) Object.assign(self, { [name]: class {} });
    keepViewsWhole();
    importScripts(script);
  },
  { once: true },
);

// DuckDB leaves a failed start unhandled, and the page would wait for ever.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
