import paths from "node:path";
import { about } from "../registry/errors/errors.js";
import { either, ensure, object, type Rule, type Rules, text, texts } from "../registry/input/fields.js";
import type { Globs, Grouping, Groups, Settings } from "../registry/host.js";
import { quote } from "../registry/errors/messages.js";
import { type Fields, isString, listOf } from "../registry/values.js";
import { type CheckedWiring, layerWiring, readWiring, WIRING_FIELDS } from "../registry/input/wiring.js";
import { matcher, readGlobs } from "./finding/globs.js";
import * as say from "./messages.js";
import { absolute } from "./paths.js";

const oneOrMore = either(text, texts);
const affix: Rule = ["a string without / or ?", (value) => isString(value) && !/[/?]/.test(value)];

export const GROUP_FIELDS: Rules = {
  match: oneOrMore,
  ignore: oneOrMore,
  prefix: affix,
  suffix: affix,
  extends: oneOrMore,
  ...WIRING_FIELDS,
};

interface GroupFields extends CheckedWiring {
  readonly match?: Globs;
  readonly ignore?: Globs;
  readonly prefix?: string;
  readonly suffix?: string;
  readonly extends?: string | readonly string[];
}

interface Group {
  readonly matches?: (path: string) => boolean;
  readonly affixes: Partial<Grouping>;
  readonly parents: readonly string[];
  readonly wiring: CheckedWiring;
}

function readGroup(name: string, given: unknown, roots: readonly string[]): Group {
  ensure(`The group ${quote(name)}`, given, object);
  return about(`groups.${name}`, undefined, () => {
    const fields = readWiring(given, GROUP_FIELDS) as GroupFields;
    const { match, ignore, prefix, suffix, extends: parents, ...wiring } = fields;
    const [isMatched, isIgnored] = [match, ignore].map((globs) => matcher(readGlobs(globs, roots)));
    return {
      matches: match ? (path) => isMatched(path) && !isIgnored(path) : undefined,
      affixes: { ...(prefix !== undefined && { prefix }), ...(suffix !== undefined && { suffix }) },
      parents: listOf(parents),
      wiring,
    };
  });
}

/** The wiring of each group, over that of the groups that it extends. */
function inherit(groups: ReadonlyMap<string, Group>): Map<string, CheckedWiring> {
  const whole = new Map<string, CheckedWiring>();
  const visit = (name: string, chain: string[]): CheckedWiring => {
    const group = groups.get(name);
    if (!group) throw say.unknownGroup(chain.at(-1)!, name, [...groups.keys()]);
    if (chain.includes(name)) throw say.groupCycle([...chain.slice(chain.indexOf(name)), name]);
    if (!whole.has(name)) {
      const inherited = group.parents.map((parent) => visit(parent, [...chain, name]));
      whole.set(name, layerWiring(...inherited, group.wiring));
    }
    return whole.get(name)!;
  };
  for (const name of groups.keys()) visit(name, []);
  return whole;
}

/** Checks the `groups` option. Where several groups match a file, the later one wins, field by field. */
export function readGroups(given: Fields, libraries: Settings["libraries"]): Groups {
  const roots = libraries.flatMap((library) =>
    "dir" in library ? absolute(library.dir, process.cwd(), paths) : [],
  );
  const groups = new Map(Object.entries(given).map(([name, group]) => [name, readGroup(name, group, roots)]));
  const wirings = inherit(groups);
  const extended = [...groups.values()].flatMap(({ parents }) => parents);
  for (const [name, { matches }] of groups) {
    if (!matches && !extended.includes(name)) throw say.idleGroup(name);
  }
  const unmatched = new Set([...groups.keys()].filter((name) => groups.get(name)!.matches));
  const group = (path: string): Grouping => {
    let grouping: Grouping = { prefix: "", suffix: "", wiring: {} };
    for (const [name, { matches, affixes }] of groups) {
      if (!matches?.(path)) continue;
      unmatched.delete(name);
      grouping = { ...grouping, ...affixes, wiring: layerWiring(grouping.wiring, wirings.get(name)) };
    }
    return grouping;
  };
  return Object.assign(group, {
    unmatched,
    decorates: [...wirings.values()].some(({ decorates }) => decorates),
  });
}
