/** Safari, and every browser on an iPhone or iPad. */
export const isWebKit = () => /AppleWebKit/.test(navigator.userAgent) && !/Chrom(e|ium)\//.test(navigator.userAgent);
