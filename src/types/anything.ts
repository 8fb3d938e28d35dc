/** What the types cannot know. Unlike `unknown`, it asks for no cast. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Anything = any;
