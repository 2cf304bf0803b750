export function download(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: name.replace(/[\\/:*?"<>|\p{Cc}]/gu, ''),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
