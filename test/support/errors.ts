/** What `action` throws. */
export function thrown(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error as Error & { code: string; chain: unknown[]; file?: string };
  }
  throw new Error("Expected an error, but nothing was thrown");
}

/** What `promise` rejects with. */
export async function rejection(promise: Promise<unknown>) {
  const [outcome] = await Promise.allSettled([promise]);
  return thrown(() => {
    if (outcome.status === "rejected") throw outcome.reason;
  });
}
