import type { ServerResponse } from 'node:http';

// Often enough to keep proxies from closing an idle stream.
const COMMENT_EVERY_MS = 15_000;
const COMMENT = ':\n\n';
// A reader that takes no slice in this time has stalled. A slow one is thus not judged by the size of an event.
const STALL_MS = 30_000;
const SLICE_BYTES = 64 * 1024;

/** The far end of one stream of server-sent events. */
export class StreamReader {
  /** What it has been given and has not taken yet, with the time by `performance.now()`. */
  held?: { bytes: number; since: number };

  constructor(private readonly response: ServerResponse) {
    const comments = setInterval(() => {
      if (!this.held) void this.write(Buffer.from(COMMENT));
    }, COMMENT_EVERY_MS);
    this.onClose(() => clearInterval(comments));
    response.write(`retry: 2000\n${COMMENT}`);
  }

  get open(): boolean {
    return !this.response.destroyed && !this.response.writableEnded;
  }

  onClose(listener: () => void): void {
    this.response.once('close', listener);
  }

  /** Resolves once the network has taken all of it, or the reader is gone. */
  async write(bytes: Buffer): Promise<void> {
    const held = (this.held = { bytes: bytes.length, since: performance.now() });
    for (let at = 0; at < bytes.length && this.open; at += SLICE_BYTES)
      await this.writeSlice(bytes.subarray(at, at + SLICE_BYTES));
    if (this.held === held) this.held = undefined;
  }

  /** A reader that is behind would never see the end. */
  end(): void {
    if (this.held) return this.drop();
    this.response.end();
    setTimeout(() => this.drop(), STALL_MS).unref();
  }

  /** A reset also frees what the system has buffered for it. */
  drop(): void {
    this.held = undefined;
    if (!this.response.destroyed) this.response.socket?.resetAndDestroy();
    this.response.destroy();
  }

  private writeSlice(slice: Buffer): Promise<void> {
    return new Promise((resolve) => {
      const stall = setTimeout(() => this.drop(), STALL_MS);
      const done = (): void => {
        clearTimeout(stall);
        this.response.off('close', done);
        resolve();
      };
      this.response.on('close', done).write(slice, done);
    });
  }
}
