/** The entry point of the thread that builds a library's index. */
import { parentPort, workerData } from "node:worker_threads";
import { startBundledParser } from "../bundle/assets";
import { buildIndex } from "./library";
import { symbolTableOf } from "./symbol-table";

export type WorkerMessage = { readonly progress: [done: number, total: number] } | { readonly bytes: Uint8Array };

const FILES_PER_REPORT = 50;

void startBundledParser().then(() => {
  const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
  const table = buildIndex(
    workerData,
    (done, total) => done % FILES_PER_REPORT === 0 && post({ progress: [done, total] }),
  );
  // So that no keystroke has to wait for it.
  symbolTableOf(table, workerData);
  post({ bytes: table.toBytes() });
});
