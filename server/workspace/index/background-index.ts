/** Builds a library's index on another thread, so that the server stays free and the memory is given back. */
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { WorkerMessage } from "./index-worker";
import type { LibrarySpec } from "./library";
import { NameTable } from "./name-table";
import type { OnProgress } from "./team";

export function buildIndexInBackground(spec: LibrarySpec, onProgress: OnProgress): Promise<NameTable> {
  return new Promise((resolve, reject) => {
    // Its output must not reach ours, which carries the protocol.
    const worker = new Worker(join(__dirname, "index-worker.js"), {
      workerData: spec,
      stdout: true,
      resourceLimits: { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 },
    });
    worker.on("error", reject);
    worker.on("message", (message: WorkerMessage) => {
      if ("progress" in message) return onProgress(...message.progress);
      const { buffer, byteOffset, length } = message.bytes;
      const table = NameTable.fromBytes(Buffer.from(buffer, byteOffset, length));
      if (table) resolve(table);
      else reject(new Error("the index that ships with us cannot be read"));
    });
  });
}
