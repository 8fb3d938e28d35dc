/** Spells what wiring by type has chosen as `dependencies`, since a bundle has no types to read. */
import type { Component } from "../../registry/components/components.js";
import type { Reference } from "../../registry/input/references.js";
import type { Key } from "../../registry/keys.js";
import { isString } from "../../registry/values.js";
import type { Choice, Explained } from "../../typed/index.js";
import * as say from "../messages.js";

/** `asWritten` gives the entry for a name in the component's `bind`. */
export function spellChoices(
  component: Component,
  wiring: Explained,
  asWritten: (name: string) => unknown,
): unknown[] {
  // Without the slash a key follows the manifest to where that is mounted, but a mounted library would look in itself.
  const spellKey = (sign: string, key: Key): unknown => {
    if (!isString(key) && !sign) throw say.unwritable("infer");
    if (!isString(key)) return key;
    return `${sign}${component.mount || /^([@$#]|npm:|node:)/.test(key) ? "/" : ""}${key}`;
  };

  const spell = (reference: Reference): unknown => {
    switch (reference.is) {
      case "instance":
      case "constructor":
        return spellKey(reference.is === "instance" ? "@" : "", reference.key as Key);
      case "classOf":
        return { classOf: spellKey("@", reference.key) };
      case "parameter":
        return `$${reference.name}`;
      case "named":
        return { named: reference.name, ...(reference.optional && { optional: true }) };
      case "module":
        return reference.name.startsWith("node:") ? reference.name : `npm:${reference.name}`;
      case "field":
        return { field: reference.field, of: spell(reference.reference) };
      case "lazy":
        return { lazy: spell(reference.reference) };
      case "list":
        return { list: reference.references.map(spell) };
      case "value":
        return { value: reference.value };
      case "problem":
        if (!wiring.isPassedOver) throw reference.error;
        // The error's own text has paths, which differ between machines.
        return {
          refused: `This class ${wiring.unbuilt ?? "cannot be wired by type"}, so it is never built.`,
        };
      default:
        throw new TypeError(`Wiring by type never chooses a reference to a ${reference.is}.`);
    }
  };

  const spellChoice = ({ name, text, reference, because, fields }: Choice): unknown => {
    if (reference.is === "argument") {
      return { argument: true, ...(reference.unfilled && { required: `${name || "{ … }"}: ${text}` }) };
    }
    if (fields) {
      return { fields: Object.fromEntries(fields.map((field) => [field.name, spellChoice(field)])) };
    }
    return because === "bind" ? asWritten(name) : spell(reference);
  };

  return wiring.references.map((reference, position) => {
    const choice = wiring.choices[position];
    return choice ? spellChoice(choice) : spell(reference);
  });
}
