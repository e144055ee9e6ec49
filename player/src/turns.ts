// The decoder reads as if a whole song were in hand. A read of what is not there yet throws a `Pending`, and the task
// that it belongs to waits and reads again.

/** Short enough that a seek which arrives meanwhile is not held up. */
const SLICE_MILLISECONDS = 6;

/** What is urgent is fetched next, and the rest in its turn. `signal` says that it is no longer wanted. */
type Wait = (isUrgent: boolean, signal?: AbortSignal) => Promise<void>;

/** Bytes that have not arrived, or audio that the browser is still decoding. */
export class Pending extends Error {
    readonly wait: Wait;

    constructor(wait: Wait) {
        super("Something that was read is not there yet.");
        this.wait = wait;
    }
}

/** Long work, which yields wherever it may be paused, and with a `Pending` where it must be. */
export type Task<Result> = Generator<Pending | undefined, Result>;

/** The result of a read, or what it has to wait for. */
export function attempt<Result>(read: () => Result): Result | Pending {
    try {
        return read();
    } catch (error) {
        if (error instanceof Pending) return error;
        throw error;
    }
}

/** `read` may be broken off, so it must do no harm if it is begun again. */
export function* patiently<Result>(read: () => Result): Task<Result> {
    for (;;) {
        const result = attempt(read);
        if (!(result instanceof Pending)) return result;
        yield result;
    }
}

/** Lets waiting messages be handled. A timer would do it too, but browsers stretch timers to 4 ms or to a second. */
export function nextTurn(): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    return new Promise(resolve => {
        port1.onmessage = () => {
            port1.close();
            resolve();
        };
        port2.postMessage(undefined);
    });
}

export type Pause = (pending: Pending | undefined) => Promise<void>;

const urgently: Pause = pending => pending?.wait(true) ?? nextTurn();

/** Runs a task without blocking its thread. */
export async function inSlices<Result>(task: Task<Result>, pause = urgently): Promise<Result> {
    for (;;) {
        const end = performance.now() + SLICE_MILLISECONDS;
        let step = task.next();
        while (!step.done && !step.value && performance.now() < end) step = task.next();
        if (step.done) return step.value;
        await pause(step.value);
    }
}

export const whenThere = <Result>(read: () => Result): Promise<Result> => inSlices(patiently(read));
