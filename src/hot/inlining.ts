/**
 * The same function, which V8 will not copy into its callers, since it inlines nothing through a proxy. Every request
 * begins cold, so its long way looks busy just when V8 optimises. It would then use up the room that a caller has for
 * inlining, and the short way would stay a call.
 */
export function neverInlined<F extends object>(longWay: F): F {
  return new Proxy(longWay, {});
}
