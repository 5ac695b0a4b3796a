// A page has no cache folder.

export function readCached(): undefined {
  return undefined;
}

export async function writeCached(): Promise<void> {}

export function trimCache(): void {}
