/**
 * Makes a task that never runs twice at once. However often it is asked for while it runs, it runs
 * once more afterwards. So a held key builds no queue of requests, and the last answer is the newest.
 */
export function oneAtATime(task: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) {
      return;
    }
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task().catch(console.error);
    }
    isRunning = false;
  };
}
