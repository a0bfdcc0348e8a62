/** Turning away a Node that is too old. Nothing here may need a recent one, nor any library. */

/** How long an editor gets to show the refusal, before the end of the server replaces it with a message of its own. */
const PATIENCE_MS = 3000;

const NEEDED = "Node 22.2 or later (or 20.15 to 20.x)";

/** Whether it lacks `zlib.crc32`. */
export function isTooOld(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const [firstMajor, firstMinor] = major <= 20 ? [20, 15] : [22, 2];
  return major < firstMajor || (major === firstMajor && minor < firstMinor);
}

function send(message: object): void {
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  process.stdout.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}

/** Few editors show a server's standard error, so the line is also the answer to `initialize`. */
function tellEditor(line: string): void {
  let received = Buffer.alloc(0);
  const read = (chunk: Buffer): void => {
    received = Buffer.concat([received, chunk]);
    const header = /Content-Length: *(\d+).*?\r\n\r\n/is.exec(received.toString("latin1"));
    if (!header) return;
    const start = header.index + header[0].length;
    const end = start + Number(header[1]);
    if (received.length < end) return;
    process.stdin.off("data", read);
    setTimeout(() => process.exit(), PATIENCE_MS).unref();
    try {
      const { id } = JSON.parse(received.toString("utf8", start, end));
      send({ method: "window/showMessage", params: { type: 1, message: line } });
      send({ id, error: { code: -32603, message: line, data: { retry: false } } });
    } catch {
      process.exit();
    }
  };
  process.stdin.on("data", read);
}

export function refuseNode(): void {
  const line = `defcustom-ls: ${NEEDED} is needed, and ${process.execPath} is ${process.versions.node}`;
  process.exitCode = 2;
  process.stderr.write(`${line}\n`);
  if (process.argv.includes("--stdio") && !process.stdin.isTTY) tellEditor(line);
}
