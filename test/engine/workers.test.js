import { afterEach, expect, it, vi } from "vitest";
import { Workers } from "../../ts/engine/workers.ts";

const request = (name) => ({ module: name, job: { paths: { coordinates: new Float64Array(2) } } });
const ignore = () => undefined;

function setUp(size = 2) {
  const threads = [];
  const spawn = (reply, crash) => {
    const thread = { reply, crash, post: vi.fn(), hold: vi.fn(), stop: vi.fn() };
    threads.push(thread);
    return thread;
  };
  const allReady = () => {
    for (const thread of threads) thread.reply({ type: "ready" });
  };
  return { threads, allReady, workers: new Workers(spawn, size, 1000) };
}

afterEach(() => vi.useRealTimers());

it("starts workers only when needed, queues the rest, and transfers the coordinates", async () => {
  const { workers, threads, allReady } = setUp();
  expect(threads).toHaveLength(0);
  const requests = ["a", "b", "c"].map(request);
  const results = requests.map((each) => workers.run(each, ignore));
  allReady();
  expect(threads[0].post.mock.calls[0][1][0]).toBe(requests[0].job.paths.coordinates.buffer);
  for (const index of [1, 1, 0])
    threads[index].reply({ type: "done", outcome: threads[index].post.mock.lastCall[0].module });
  expect(await Promise.all(results)).toEqual(["a", "b", "c"]);
  expect(threads).toHaveLength(2);
});

it("rejects only the call whose worker crashed, and replaces the worker", async () => {
  const { workers, threads, allReady } = setUp();
  const results = Promise.allSettled(["a", "b", "c"].map((name) => workers.run(request(name), ignore)));
  allReady();
  threads[0].crash(new Error("out of memory"));
  threads[2].reply({ type: "ready" });
  for (const index of [1, 2]) threads[index].reply({ type: "done", outcome: index });
  expect(await results).toMatchObject([
    { reason: { code: "internal", message: expect.stringMatching(/out of memory/) } },
    { value: 1 },
    { value: 2 },
  ]);
});

it("stops the worker of an aborted call, and drops an aborted call that waits", async () => {
  const { workers, threads, allReady } = setUp(1);
  const controllers = [new AbortController(), new AbortController()];
  const results = Promise.allSettled(controllers.map(({ signal }) => workers.run(request("a"), ignore, signal)));
  allReady();
  controllers[1].abort("waiting");
  expect(threads[0].stop).not.toHaveBeenCalled();
  controllers[0].abort("running");
  expect((await results).map(({ reason }) => reason)).toEqual(["running", "waiting"]);
  expect(threads.map(({ stop }) => stop.mock.calls.length)).toEqual([1]);
});

it("lets an idle worker go", async () => {
  vi.useFakeTimers();
  const { workers, threads, allReady } = setUp();
  const result = workers.run(request("a"), ignore);
  allReady();
  vi.advanceTimersByTime(5000);
  threads[0].reply({ type: "done", outcome: 1 });
  await result;
  expect([threads[0].hold.mock.lastCall, threads[0].stop.mock.calls]).toEqual([[false], []]);
  vi.advanceTimersByTime(1000);
  expect(threads[0].stop).toHaveBeenCalledOnce();
});

it("hands the job back untouched where no worker can start", async () => {
  const { workers, threads } = setUp();
  const result = workers.run(request("a"), ignore);
  threads[0].crash("blocked");
  expect([await result, await workers.run(request("b"), ignore)]).toEqual([undefined, undefined]);
  expect(threads.map(({ post }) => post.mock.calls)).toEqual([[]]);
});
