export const RUNTIME = navigator.userAgent;
