import { ANCHOR_PREFIX } from "../read/anchors.js"

/** The helpers that add labels under a dev server. `HELPERS` explains the notation. */
export const LABEL_HELPERS = {
  /**
   * Puts each label after its class, once. A single class stays alone unless it is for an attribute,
   * since `classList.add` takes no more. A class that follows the width has an id after its name.
   * Astro stops hoisting a file's imports at a backslash in a regular expression literal.
   */
  label: `(classes, labels, isForAttribute) {
    const token = new globalThis.RegExp("\\\\S+", "g");
    const names = (classes.match(token) || []).filter((name) => !name.startsWith("${ANCHOR_PREFIX}")), seen = new globalThis.Set(names);
    if (names.length < 2 && !isForAttribute) return names.join("");
    return classes.replace(token, (name) => {
      const found = labels.find((each) => name.startsWith(each[0]));
      if (!found || seen.has(found[1])) return name;
      seen.add(found[1]);
      return name + " " + found[1];
    });
  }`,

  /** A definition whose results have labels. One of tailwind-variants never calls a compiled parent. */
  withLabels: `(definition, own, isForAttribute) {
    const labels = own.concat([definition.extend].flat().flatMap((parent) => parent && parent.tailfoldLabels || []));
    const wrap = (select) => (props) => {
      const result = select(props), slots = {};
      if (typeof result == "string") return #label(result, labels, isForAttribute);
      for (const slot in result) slots[slot] = wrap(result[slot]);
      return slots;
    };
    return globalThis.Object.assign(wrap(definition), definition, { tailfoldLabels: labels });
  }`,
} as const
