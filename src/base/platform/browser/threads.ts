// A page's solver has no pool of threads.

import { MachineError } from "../../errors.js";

export function startThread(): never {
  throw new MachineError("a page's solver has one thread.");
}

/** By a message, as a timer would wait 4 ms. */
export function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
