// The browser's name, for provenance.

export const RUNTIME = navigator.userAgent;

export function emitWarning(message: string): void {
  console.warn(message);
}
