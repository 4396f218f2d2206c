// The lanes, as the main thread sees them: it offers them files, and plays back their reports in order.
import type { MessagePort, Worker } from 'node:worker_threads';
import { errorCode, TermpipeError } from '../../stream/errors.js';
import { Wakeup } from '../../stream/wakeup.js';
import { finalOutput } from '../chain/step.js';
import type { FileJob, Listing } from '../file-job.js';
import type { InputValues } from '../input.js';
import { warn } from '../messages.js';
import { Lane, type Offer, type Report, type Terms } from './lane.js';

type Port = MessagePort | Worker;

interface Offered extends Offer {
  readonly reports: (Report & { readonly from: Port })[];
}

/** The system has no more threads or descriptors to give. The other lanes then do the work. */
const couldNotStart = (error: unknown): boolean => errorCode(error) === 'ERR_WORKER_INIT_FAILED';

export class Crew<V extends InputValues> {
  private readonly threads = process.getBuiltinModule('node:worker_threads');
  private readonly terms: Terms<V>;
  private readonly ports: Port[] = [];
  private readonly offered = new Map<number, Offered>();
  private readonly wakeup = new Wakeup();
  private offers = 0;
  private workers = 0;
  private hasOwnLane = false;
  private failure: Error | undefined;

  constructor(
    private readonly job: FileJob<V>,
    command: string,
    values: V,
  ) {
    const unclaimed = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.terms = { command, values, output: finalOutput(values.output), unclaimed };
  }

  growTo(workers: number): void {
    for (; this.workers < workers; this.workers++) {
      try {
        // Otherwise Node opens our standard streams for the worker, which makes them non-blocking.
        const options = { workerData: this.terms, stdout: true, stderr: true };
        const worker = new this.threads.Worker(`${import.meta.dirname}/file-worker.cjs`, options);
        worker.on('error', (error: Error) => {
          if (!couldNotStart(error)) this.failure ??= error;
          this.wakeup.wake();
        });
        this.join(worker);
      } catch (error) {
        if (!couldNotStart(error)) throw error;
      }
    }
  }

  /** Work on the file may start at once. The listings must be read in the order of the offers. */
  offer(path: string): Listing {
    const offer = { index: this.offers++, path };
    const file = { ...offer, reports: [] };
    this.offered.set(offer.index, file);
    for (const port of this.ports) port.postMessage(offer);
    return this.playBack(file);
  }

  dismiss(): void {
    for (const port of this.ports.splice(0)) {
      if ('terminate' in port) void port.terminate();
      else port.close();
    }
  }

  private join(port: Port): void {
    this.ports.push(port);
    port.on('message', (report: Report) => {
      this.offered.get(report.index)?.reports.push({ ...report, from: port });
      this.wakeup.wake();
    });
    for (const { index, path } of this.offered.values()) port.postMessage({ index, path } satisfies Offer);
  }

  /** Not before the first listing is read: until then this thread is busy with an earlier file. */
  private startOwnLane(): void {
    const { port1, port2 } = new this.threads.MessageChannel();
    this.hasOwnLane = true;
    this.join(port1);
    void new Lane(port2, this.job, this.terms).run();
  }

  private async *playBack({ index, reports }: Offered): Listing {
    if (!this.hasOwnLane) this.startOwnLane();
    while (this.offered.has(index)) {
      if (this.failure) throw this.failure;
      const report = reports.shift();
      if (!report) {
        await this.wakeup.wait();
        continue;
      }
      try {
        for (const note of report.notes) {
          if ('text' in note) yield note;
          else if ('warning' in note) warn(note.warning);
          else if ('error' in note) throw new TermpipeError(note.error);
          else throw Object.assign(new Error(note.fault), { stack: note.stack });
        }
      } finally {
        if (report.size > 0) report.from.postMessage(report.size);
        if (report.isLast) this.offered.delete(index);
      }
    }
  }
}
