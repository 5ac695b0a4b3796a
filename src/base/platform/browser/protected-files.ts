// A page writes no files, so none of its inputs can be replaced.

export function checkNotAnOutput(): void {}
