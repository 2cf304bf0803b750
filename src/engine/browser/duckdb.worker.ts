// Runs DuckDB's own worker script on a module that the page has compiled, so that a restart reuses the compiled code.
declare function importScripts(url: string): void;

/** The next message, which DuckDB's own listener does not get. */
const nextMessage = <T>() =>
  new Promise<T>((resolve) => {
    const take = (event: MessageEvent<T>) => {
      event.stopImmediatePropagation();
      resolve(event.data);
    };
    addEventListener('message', take, { once: true });
  });

// The page sends the script's address at once, so that it loads while the module is still on its way.
void nextMessage<string>().then((script) => {
  const compiled = nextMessage<WebAssembly.Module>();
  WebAssembly.instantiateStreaming = async (_, imports) => {
    const module = await compiled;
    const instance = await WebAssembly.instantiate(module, imports);
    // For the benchmark and tests, which have no other way to reach a worker's memory.
    Object.assign(self, { engineMemory: imports?.['env']?.['memory'] ?? instance.exports['memory'] });
    return { module, instance };
  };
  // The module was the only thing that DuckDB had any reason to fetch.
  self.fetch = async () => new Response('');
  // DuckDB's bindings name these, which exist only on a secure page. Quern never gives it one.
  for (const name of ['FileSystemSyncAccessHandle', 'FileSystemFileHandle'])
    if (!(name in self)) Object.assign(self, { [name]: class {} });
  importScripts(script);
});

// DuckDB leaves a failed start unhandled, and the page would wait for ever.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
