/** Input that cannot be used. Its message names the cause, and is fit to show to a listener. */
export class Refusal extends Error {
    override name = "Refusal";
}

/** What to tell a listener of anything that was thrown. */
export function explain(error: unknown): string {
    if (error instanceof Refusal) return error.message;
    const cause = error instanceof Error ? error.message : String(error);
    return `The player has failed, perhaps for lack of memory. The browser says: ${cause}`;
}

/** The same, with what it concerns in front, unless it names that already. */
export function about(subject: string, error: unknown): Refusal {
    const cause = explain(error);
    return new Refusal(cause.includes(subject) ? cause : `${subject}: ${cause}`);
}
