/** The longest that work in the calling thread keeps timers and messages waiting, between steps. */
const MILLISECONDS = 30;

/** Gives a function to await between steps of long work, which throws once the signal is aborted. */
export function pauses(signal?: AbortSignal): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > MILLISECONDS) {
      await new Promise((resume) => setTimeout(resume));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
