/** Builds a library's index on another thread, so that the server stays free and the memory is given back. */
import { parentPort, Worker, workerData } from "node:worker_threads";
import { startBundledParser } from "./build";
import { buildIndex, type LibrarySpec, type OnProgress } from "./library";
import { NameTable } from "./name-table";

type Message = { readonly progress: [done: number, total: number] } | { readonly bytes: Uint8Array };

const FILES_PER_REPORT = 50;

export function buildIndexInBackground(spec: LibrarySpec, onProgress: OnProgress): Promise<NameTable> {
  return new Promise((resolve, reject) => {
    // Its output must not reach ours, which carries the protocol.
    const worker = new Worker(__filename, {
      workerData: spec,
      stdout: true,
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    worker.on("error", reject);
    worker.on("message", (message: Message) => {
      if ("progress" in message) return onProgress(...message.progress);
      const table = NameTable.open(Buffer.from(message.bytes));
      return table ? resolve(table) : reject(new Error("the index arrived damaged"));
    });
  });
}

/** The bundle runs this when it finds itself in a worker. */
export async function runIndexWorker(): Promise<void> {
  const post = (message: Message): void => parentPort?.postMessage(message);
  await startBundledParser();
  const { bytes } = buildIndex(
    workerData,
    (done, total) => done % FILES_PER_REPORT === 0 && post({ progress: [done, total] }),
  );
  post({ bytes });
}
