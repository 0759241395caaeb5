/** The helpers that only aliased code needs. `HELPERS` explains the notation. */
export const ALIAS_HELPERS = {
  /** The classes for a row of a table, or else the value itself. No inherited key starts with a space. */
  pick: `(v, rows) {
    return rows[#join(v)] || v;
  }`,

  /** The option key that a prop selects under cva, given the default. */
  cvaKey: `(v, d) {
    return v === null ? v : v || v === 0 || v === false ? "" + v : d;
  }`,

  /** Adds the `config` that cva 1.0 reads in `composes`, `compose` and `getSchema`. */
  toCva: `(definition) {
    const variants = {};
    for (const name in definition.options)
      for (const key of definition.options[name]) variants[name] = { ...variants[name], [key]: "" };
    return globalThis.Object.assign(definition, { config: { variants, defaultVariants: definition.defaults } });
  }`,

  /** A definition of cva 1.0 with `composes`. `own` is given the props and the key that each selects. */
  composeCva: `(own, shape, parents) {
    const options = {}, defaults = {};
    for (const each of [...parents, shape]) {
      const { variants, defaultVariants } = each.config || {};
      for (const name in each.options || variants)
        options[name] = [...new globalThis.Set([...options[name] || [], ...each.options ? each.options[name] : globalThis.Object.keys(variants[name])])];
      globalThis.Object.assign(defaults, each === shape ? shape.defaults : defaultVariants);
    }
    const definition = (given) => {
      const props = { ...defaults };
      for (const name in given) if (given[name] !== void 0 && name != "class" && name != "className") props[name] = given[name];
      const keyOf = (name) => #cvaKey(props[name] === null ? "" : props[name], "" + defaults[name]);
      const classes = #join(parents.map((parent) => parent({ ...props }))) + own(props, keyOf);
      return (given ? classes + #join(given.class) + #join(given.className) : classes).slice(1);
    };
    return globalThis.Object.assign(definition, { options, defaults });
  }`,

  /** Merges a config over its parents' as tailwind-variants does, where a map mixes with no array. */
  extendTv: `(own, parents, release) {
    const isArray = globalThis.Array.isArray, isMap = (v) => v && typeof v == "object" && !isArray(v);
    const isEmpty = (v) => !globalThis.Object.keys(v || {}).length;
    const both = (a, b) => {
      const [older, newer] = [a, b].map((v) => typeof v == "string" && release >= 40 ? { base: v } : v);
      if (!(isMap(a) || isMap(b)) || !isMap(older) || !isMap(newer)) {
        const text = #join([a, b].filter((v) => !isMap(v))).slice(1);
        return isArray(a) || isArray(b) ? [text] : text;
      }
      const all = { ...newer };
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
      compoundSlots: [...release >= 33 && a.compoundSlots || [], ...b.compoundSlots || []],
    });
    const parent = parents.reduce(merge, {}), slots = own.slots && { base: own.base, ...own.slots };
    const config = merge(parent, { ...own, slots });
    if (slots && isEmpty(parent.slots)) config.slots = { base: both(own.base, parent.base), ...own.slots };
    return config;
  }`,

  /**
   * A definition of tailwind-variants. Only the library can merge the plain classes of a parent that
   * is not compiled, so such a parent is called, and `tailfold` keeps it apart from the compiled config.
   * `release` is that of the library, as `32` for 3.2, since the rules for compounds and arrays changed.
   */
  tv: `(own, parents, release = 41) {
    const shown = #extendTv(own, parents, release), defaults = shown.defaultVariants;
    const config = #extendTv(own, parents.flatMap((parent) => parent.tailfold ? parent.tailfold.config : []), release);
    const plain = parents.flatMap((parent) => parent.tailfold ? parent.tailfold.plain : parent);
    const slots = globalThis.Object.keys(shown.slots), variantKeys = globalThis.Object.keys(shown.variants);
    const isArray = globalThis.Array.isArray, isOff = (v) => v == null || v === false;
    const keyOf = (v) => v && typeof v == "object" ? void 0 : v === 0 ? "0" : "" + (v || false);
    const settle = (before, given, takesAll) => {
      const props = { ...before };
      for (const name in given) if ((takesAll || given[name] !== void 0) && name != "class" && name != "className") props[name] = given[name];
      return props;
    };
    const matches = (wanted, v, forSlots) =>
      release >= 33 ? [wanted].flat().some((each) => release > 40 ? keyOf(each) === keyOf(v) : each === v || isOff(each) && isOff(v))
      : forSlots && v === void 0 ? false
      : isArray(wanted) ? wanted.includes(v) : wanted === v || !forSlots && isOff(wanted) && isOff(v);
    const render = (outer, slot, given) => {
      const props = settle({ ...defaults, ...outer }, given, release < 33);
      const pick = (v) => #join(v && typeof v == "object" && (!isArray(v) || release < 40 && slots.length) ? v[slot] : slot == "base" && v);
      const holds = (compound, forSlots) => globalThis.Object.keys(compound).every((name) =>
        name == "class" || forSlots && name == "slots" || matches(compound[name], props[name], forSlots));
      let classes = "";
      for (const parent of plain) {
        const result = parent(props);
        classes += result && typeof result == "object" ? #join(result[slot] && result[slot]()) : pick(result);
      }
      classes += pick("base" in config.slots ? config.slots : config.base);
      for (const name in config.variants) {
        const v = given && given[name] != null ? given[name] : outer[name];
        const key = v !== null && keyOf(v === void 0 ? defaults[name] : v);
        if (key) classes += pick(config.variants[name][key]);
      }
      if (slots.length || variantKeys.length)
        for (const compound of config.compoundVariants) if (holds(compound)) classes += pick(compound.class);
      if (slots.length)
        for (const compound of config.compoundSlots) if (compound.slots.includes(slot) && holds(compound, true)) classes += #join(compound.class);
      return classes;
    };
    const finish = (classes, given) => (given ? classes + #join(given.class) + #join(given.className) : classes).slice(1);
    const definition = (given) => {
      const props = settle({}, given), result = {};
      if (!slots.length) return finish(render(props, "base"), given);
      for (const slot of slots) result[slot] = (more) => finish(render(props, slot, more), more);
      return result;
    };
    const extend = parents.length > 1 ? parents : parents[0] || null;
    const options = {};
    for (const name of variantKeys) options[name] = globalThis.Object.keys(shown.variants[name]);
    return globalThis.Object.assign(definition, shown, { options, defaults, extend, variantKeys, tailfold: { config, plain } });
  }`,
} as const
