// A queue of calls to the worker. Ending the worker is the only way to stop one, so a new worker takes over then.

import type { Calls, FromWorker, ToWorker } from "./protocol";

declare const WORKER_SOURCE: string;

/** A certificate's file. Its number is never used again. */
export interface Source {
  readonly id: number;
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Options {
  /** What is being done, for the visitor. */
  label: string;
  bytes?: Uint8Array;
  /** The certificates that the worker must have checked. A new worker checks them again. */
  needs?: readonly Source[];
}

/** A call ended without an answer, and so without any verdict. */
export class Stopped extends Error {
  constructor(
    readonly why: "cancelled" | "past-limit" | "unusable",
    detail = "",
  ) {
    const messages = {
      cancelled: "It was cancelled.",
      "past-limit": "This is past a limit of the browser, such as its memory, so nothing is known.",
      unusable: `This browser cannot run the checker: ${detail}`,
    };
    super(messages[why]);
  }
}

interface Job {
  label: string;
  run: () => Promise<void>;
  fail: (error: Error) => void;
}

export class Core {
  /** Called with the present job's label, or none, and how many of the queue's jobs are done. */
  onProgress: (label: string | undefined, done: number, total: number) => void = () => undefined;
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private worker: Worker | undefined;
  private readonly checked = new Set<number>();
  private readonly queue: Job[] = [];
  private isBusy = false;
  private abandon: ((error: Stopped) => void) | undefined;

  constructor(private readonly wasm: Uint8Array) {}

  call<K extends keyof Calls>(call: K, ask: Calls[K]["ask"], options: Options): Promise<Calls[K]["answer"]> {
    return new Promise((resolve, fail) => {
      const run = async (): Promise<void> => {
        await this.start();
        for (const { id, name, bytes } of options.needs?.filter(({ id }) => !this.checked.has(id)) ?? []) {
          await this.ask("check", { id, name }, bytes);
        }
        resolve(await this.ask(call, ask, options.bytes));
      };
      this.queue.push({ label: options.label, run, fail });
      void this.work();
    });
  }

  /** Ends the present call. */
  skip(): void {
    this.abandon?.(new Stopped("cancelled"));
  }

  /** Ends every call. */
  cancel(): void {
    for (const job of this.queue.splice(0)) job.fail(new Stopped("cancelled"));
    this.skip();
  }

  private async work(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    for (let done = 0, job = this.queue.shift(); job !== undefined; done++, job = this.queue.shift()) {
      this.onProgress(job.label, done, done + 1 + this.queue.length);
      await job.run().catch(job.fail);
    }
    this.isBusy = false;
    this.onProgress(undefined, 0, 0);
  }

  private async start(): Promise<void> {
    if (this.worker !== undefined) return;
    this.worker = new Worker(this.url);
    await this.send({ wasm: this.wasm });
  }

  private async ask<K extends keyof Calls>(
    call: K,
    ask: Calls[K]["ask"],
    bytes?: Uint8Array,
  ): Promise<Calls[K]["answer"]> {
    const value = await this.send({ request: JSON.stringify({ call, ...ask }), bytes: bytes ?? new Uint8Array() });
    if (call === "check") this.checked.add((ask as Calls["check"]["ask"]).id);
    return value as Calls[K]["answer"];
  }

  private send(message: ToWorker): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const worker = this.worker;
      const abandon = (error: Stopped): void => {
        worker?.terminate();
        this.worker = this.abandon = undefined;
        this.checked.clear();
        reject(error);
      };
      if (worker === undefined) {
        abandon(new Stopped("cancelled"));
        return;
      }
      this.abandon = abandon;
      worker.onerror = (event) => {
        abandon(new Stopped("unusable", event.message));
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        this.abandon = undefined;
        if ("value" in data) resolve(data.value);
        else if ("error" in data) reject(new Error(data.error));
        else abandon("trap" in data ? new Stopped("past-limit") : new Stopped("unusable", data.unusable));
      };
      worker.postMessage(message);
    });
  }
}
