/** What every runtime has, though a compiler's settings may not know of it. */

export declare function setTimeout(action: () => void, delay: number): unknown;
export declare function clearTimeout(timer: unknown): void;
export declare function setInterval(action: () => void, delay: number): unknown;
export declare function clearInterval(timer: unknown): void;
export declare const AggregateError: new (errors: unknown[], message: string) => Error;
