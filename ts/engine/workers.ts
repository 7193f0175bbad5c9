/** A few workers, started when needed and stopped when idle. Each runs one job at a time. */

import { CartogramError, messageOf } from "../error.js";
import { message, setOption } from "../message.js";
import type { Outcome, ProgressListener } from "./job.js";
import { buffersOf, type Reply, type Request } from "./messages.js";
import type { Spawn, Thread } from "./thread.js";

interface Task {
  request: Request;
  onProgress: ProgressListener;
  /** With no outcome, no worker could start and the caller should do the job itself. */
  resolve(outcome?: Outcome): void;
  reject(reason: unknown): void;
}

interface Member {
  thread: Thread;
  isReady: boolean;
  task?: Task;
  idleTimer?: ReturnType<typeof setTimeout>;
}

export class Workers {
  private readonly members = new Set<Member>();
  private readonly queue: Task[] = [];
  private hasEverStarted = false;
  private isUnavailable = false;

  constructor(
    private readonly spawn: Spawn,
    private readonly size: number,
    private readonly idleMilliseconds: number,
  ) {}

  /** Starts a worker ahead of a job, so that it loads while the input is read. */
  warmUp(): void {
    if (this.members.size === 0) this.start();
  }

  /** Resolves to `undefined`, with the job untouched, where no worker can start. */
  run(request: Request, onProgress: ProgressListener, signal?: AbortSignal): Promise<Outcome | undefined> {
    signal?.throwIfAborted();
    let abort: () => void;
    return new Promise<Outcome | undefined>((resolve, reject) => {
      const task = { request, onProgress, resolve, reject };
      abort = () => this.cancel(task, signal?.reason);
      signal?.addEventListener("abort", abort);
      this.queue.push(task);
      this.dispatch();
    }).finally(() => signal?.removeEventListener("abort", abort));
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const member = [...this.members].find(({ task }) => !task) ?? this.start();
      if (!member && this.members.size > 0) return;
      const task = this.queue.shift() as Task;
      if (member) this.assign(member, task);
      else task.resolve();
    }
  }

  private start(): Member | undefined {
    if (this.isUnavailable || this.members.size >= this.size) return undefined;
    try {
      const thread = this.spawn(
        (reply) => this.receive(member, reply),
        (cause) => this.crash(member, cause),
      );
      const member: Member = { thread, isReady: false };
      this.members.add(member);
      this.rest(member);
      return member;
    } catch {
      this.isUnavailable = !this.hasEverStarted;
      return undefined;
    }
  }

  private assign(member: Member, task: Task): void {
    clearTimeout(member.idleTimer);
    member.task = task;
    member.thread.hold(true);
    // Until the worker is known to run, the job keeps its buffers.
    if (!member.isReady) return;
    const { job } = task.request;
    try {
      member.thread.post(task.request, buffersOf("paths" in job ? [job.paths] : []));
    } catch (cause) {
      this.crash(member, cause);
    }
  }

  private rest(member: Member): void {
    member.task = undefined;
    member.thread.hold(false);
    member.idleTimer = setTimeout(() => this.remove(member), this.idleMilliseconds);
    member.idleTimer.unref?.();
  }

  private receive(member: Member, reply: Reply): void {
    const { task } = member;
    if (!this.members.has(member)) return;
    if (reply.type === "ready") {
      member.isReady = this.hasEverStarted = true;
      if (task) this.assign(member, task);
    } else if (reply.type === "progress" && task) {
      try {
        task.onProgress(reply.phase, reply.fraction);
      } catch (error) {
        this.cancel(task, error);
      }
    } else if (task) {
      this.rest(member);
      if (reply.type === "done") task.resolve(reply.outcome);
      else if (reply.type === "failed") task.reject(new CartogramError(reply.code, reply.message));
      this.dispatch();
    }
  }

  private crash(member: Member, cause: unknown): void {
    if (!this.members.has(member)) return;
    this.remove(member);
    if (member.isReady) {
      const problem = message`The worker crashed (${messageOf(cause)}). Call again, or ${setOption("worker", false)}.`;
      member.task?.reject(new CartogramError("internal", problem, { cause }));
    } else {
      this.isUnavailable = !this.hasEverStarted;
      member.task?.resolve();
    }
    this.dispatch();
  }

  /** A running solve cannot be interrupted, so its worker is stopped. */
  private cancel(task: Task, reason: unknown): void {
    if (this.queue.includes(task)) this.queue.splice(this.queue.indexOf(task), 1);
    for (const member of this.members) if (member.task === task) this.remove(member);
    task.reject(reason);
    this.dispatch();
  }

  private remove(member: Member): void {
    clearTimeout(member.idleTimer);
    this.members.delete(member);
    member.thread.stop();
  }
}
