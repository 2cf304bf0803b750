// Runs DuckDB's own worker script on a module that the page has compiled, so that a restart reuses the compiled code.
declare function importScripts(url: string): void;

addEventListener(
  'message',
  (event: MessageEvent<{ script: string; module: WebAssembly.Module }>) => {
    event.stopImmediatePropagation();
    const { script, module } = event.data;
    WebAssembly.instantiateStreaming = async (_, imports) => ({
      module,
      instance: await WebAssembly.instantiate(module, imports),
    });
    // The module was the only thing that DuckDB had any reason to fetch.
    self.fetch = async () => new Response('');
    importScripts(script);
  },
  { once: true },
);

// DuckDB leaves a failed start unhandled, and the page would wait for ever.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
