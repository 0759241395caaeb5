/** The helpers that only aliased code needs. `HELPERS` explains the notation. */
export const ALIAS_HELPERS = {
  /** The classes for a row of a table, or else the value itself. No inherited key starts with a space. */
  pick: `(v, rows) {
    return rows[#join(v)] || v;
  }`,

  /** Adds the `config` that cva 1.0 reads in `composes`, `compose` and `getSchema`. */
  toCva: `(definition) {
    const variants = {};
    for (const name in definition.options) variants[name] = globalThis.Object.fromEntries(definition.options[name].map((key) => [key, ""]));
    return globalThis.Object.assign(definition, { config: { variants, defaultVariants: definition.defaults } });
  }`,

  /** Lets `define` extend a definition of cva 1.0 that is not compiled. */
  fromCva: `(parent) {
    if (parent.options) return parent;
    const { variants, defaultVariants } = parent.config || {}, options = {};
    for (const name in variants) options[name] = globalThis.Object.keys(variants[name]);
    return globalThis.Object.assign((props) => parent(props), { options, defaults: defaultVariants });
  }`,

  /** Merges a config over its parents' as tailwind-variants does. */
  extendTv: `(own, parents) {
    const isMap = (v) => v && typeof v == "object" && !globalThis.Array.isArray(v);
    const isEmpty = (v) => !globalThis.Object.keys(v || {}).length;
    const both = (a, b) => {
      if (!isMap(a) && !isMap(b)) return (#join(a) + #join(b)).slice(1);
      const [older, newer] = [a, b].map((v) => isMap(v) ? v : v ? { base: v } : {}), all = { ...newer };
      for (const key in older) all[key] = key in newer ? both(older[key], newer[key]) : older[key];
      return all;
    };
    const slotsOf = (config) => isEmpty(config.slots) ? { base: config.base } : config.slots;
    const merge = (a, b) => ({
      base: both(a.base, b.base),
      slots: isEmpty(a.slots) && isEmpty(b.slots) ? {} : both(slotsOf(a), slotsOf(b)),
      variants: both(a.variants || {}, b.variants || {}),
      defaultVariants: { ...a.defaultVariants, ...b.defaultVariants },
      compoundVariants: [...a.compoundVariants || [], ...b.compoundVariants || []],
      compoundSlots: [...a.compoundSlots || [], ...b.compoundSlots || []],
    });
    const parent = parents.reduce(merge, {}), slots = own.slots && { base: own.base, ...own.slots };
    const config = merge(parent, { ...own, slots });
    if (slots && isEmpty(parent.slots)) config.slots = { base: both(own.base, parent.base), ...own.slots };
    return config;
  }`,

  /**
   * A definition of tailwind-variants. Only the library can merge the plain classes of a parent that
   * is not compiled, so such a parent is called, and `tailfold` keeps it apart from the compiled config.
   */
  tv: `(own, parents) {
    const shown = #extendTv(own, parents);
    const config = #extendTv(own, parents.flatMap((parent) => parent.tailfold ? parent.tailfold.config : []));
    const plain = parents.flatMap((parent) => parent.tailfold ? parent.tailfold.plain : parent);
    const slots = globalThis.Object.keys(shown.slots);
    const keyOf = (v) => v == null || v === "" ? "false" : "" + v;
    const settle = (before, given) => {
      const props = { ...before };
      for (const name in given) if (given[name] !== void 0 && name != "class" && name != "className") props[name] = given[name];
      return props;
    };
    const render = (props, slot, given) => {
      const pick = (v) => #join(v && typeof v == "object" ? v[slot] : slot == "base" && v);
      const holds = (compound) => globalThis.Object.keys(compound).every((name) =>
        name == "class" || name == "slots" || [compound[name]].flat().some((v) => keyOf(v) == keyOf(props[name])));
      let classes = "";
      for (const parent of plain) {
        const result = parent(props);
        classes += result && typeof result == "object" ? #join(result[slot] && result[slot]()) : pick(result);
      }
      classes += pick("base" in config.slots ? config.slots : config.base);
      for (const name in config.variants) if (props[name] !== null) classes += pick(config.variants[name][keyOf(props[name])]);
      for (const compound of config.compoundVariants) if (holds(compound)) classes += pick(compound.class);
      for (const compound of config.compoundSlots) if (compound.slots.includes(slot) && holds(compound)) classes += #join(compound.class);
      return (given ? classes + #join(given.class) + #join(given.className) : classes).slice(1);
    };
    const definition = (given) => {
      const props = settle(shown.defaultVariants, given), result = {};
      if (!slots.length) return render(props, "base", given);
      for (const slot of slots) result[slot] = (more) => render(settle(props, more), slot, more);
      return result;
    };
    const extend = parents.length > 1 ? parents : parents[0] || null;
    const options = {};
    for (const name in shown.variants) options[name] = globalThis.Object.keys(shown.variants[name]);
    return globalThis.Object.assign(definition, shown, { options, defaults: shown.defaultVariants, extend, variantKeys: globalThis.Object.keys(shown.variants), tailfold: { config, plain } });
  }`,
} as const
