// The browser's name, for provenance.

export const RUNTIME = navigator.userAgent;
