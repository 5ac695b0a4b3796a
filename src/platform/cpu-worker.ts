import { parentPort } from "node:worker_threads";
import { referenceStars } from "../cpu/reference.js";

parentPort?.on("message", (task: Parameters<typeof referenceStars>) =>
  parentPort?.postMessage(referenceStars(...task)),
);
