// What the workspace loads when a table first gets another source.
export { additionInWords, wholeInWords } from './addition';
export { previewSources, readNext, setSources, unmended } from './set-sources';
export { SourceReader } from './source-reader';
export { isCopied, presentSources, sourcesFrom } from './take-rows';
