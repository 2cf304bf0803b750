import { buffersOf } from '../grid/packed';
import { splitStretch, type Stretch } from './split-file';

// Whatever goes wrong here is met again, and reported, by the worker that then reads the stretch itself.
addEventListener('message', ({ data }: MessageEvent<Stretch>) =>
  splitStretch(data)
    .then((split) => postMessage(split, { transfer: split ? buffersOf(split.rows) : [] }))
    .catch(() => postMessage(undefined)),
);
postMessage('ready');
