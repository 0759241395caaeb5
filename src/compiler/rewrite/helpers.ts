import { obtain } from "../maps.js"
import { ALIAS_HELPERS } from "./alias-helpers.js"
import { LABEL_HELPERS } from "./label-helpers.js"

/**
 * The functions that compiled code calls. `runtime.ts` tells how a file gets them.
 * `#name` stands for another helper, `React.name` for an import from React, and
 * `globalThis.Name` for a built-in. Lines are joined, so statements end with `;`.
 *
 * A definition may extend one that another release compiled. Between definitions, rely only on the
 * call itself and on `options`, `defaults` and `responsive`.
 */
export const HELPERS = {
  ...ALIAS_HELPERS,
  ...LABEL_HELPERS,

  /**
   * clsx's rules for one value, with a space before each class. It does not call itself, so every
   * copy in a bundle minifies to the same text, which compresses to almost nothing.
   */
  join: `(v) {
    if (!v) return "";
    if (typeof v == "string") return " " + v;
    let s = "";
    for (const x of [v].flat(1 / 0))
      if (typeof x == "object") { for (const k in x) if (x[k]) s += " " + k; }
      else if (x && (typeof x == "string" || typeof x == "number")) s += " " + x;
    return s;
  }`,

  /** The classes for each slot of an imported value, which is a list or a map from slots to lists. */
  bySlot: `(v, slots, isLenient) {
    const isMap = v && typeof v == "object" && !globalThis.Array.isArray(v) && globalThis.Object.values(v).some((x) => x && (typeof x == "string" || typeof x == "object"));
    const lists = isMap ? v : { base: v }, classes = {};
    for (const name in lists)
      if (!isLenient && !slots.includes(name)) throw new globalThis.Error("tailfold: an imported object in a config has the key '" + name + "', and the slots are " + slots.join(", ") + ". Pick one of its lists, or name the slot under 'slots'.");
    for (const slot of slots) classes[slot] = #join(lists[slot]);
    return classes;
  }`,

  /** The option key that a prop selects, given the default. */
  key: `(v, d) {
    return typeof v == "string" ? v || d : v === void 0 ? d : v === null ? v : globalThis.String(v);
  }`,

  /**
   * Runs `select` for every mix of the options that responsive props give. A class that only some
   * mixes have gets the definition's id appended, and markers record which option was given at
   * which breakpoint. The stylesheet knows the order of the breakpoints, and does the rest: see
   * `cascade/responsive.ts`, which spells the same names.
   */
  respond: `(select, id, responsive, props) {
    let mixes = [props], markers = "";
    const mark = (...words) => " " + id + words.map((word) => "_" + globalThis.String(word).replace(/[^a-z0-9]/gi, (sign) => "_" + sign.charCodeAt(0) + "_")).join("");
    for (const name in responsive) {
      const value = props[name], given = value && typeof value == "object" ? value : { base: value }, keys = [];
      for (const at of ["base", ...responsive[name]]) {
        const key = given[at] === "" ? void 0 : given[at];
        if (at != "base") { if (key === void 0) continue; markers += mark(name, at); }
        markers += mark(name, at, key);
        if (!keys.includes(key)) keys.push(key);
      }
      mixes = mixes.flatMap((mix) => keys.map((key) => ({ ...mix, [name]: key })));
    }
    if (mixes.length < 2) return select(mixes[0]);
    const results = mixes.map((mix) => select(mix).split(" "));
    let classes = "", varies = false;
    for (const name of new globalThis.Set(results.flat())) {
      const fixed = !/^tf[0-9a-z]{4,}$/.test(name) || results.every((result) => result.includes(name));
      if (name) classes += " " + (fixed ? name : (varies = true, name + id.slice(2)));
    }
    return varies ? classes + markers : classes;
  }`,

  /** A definition with parents, slots or responsive props. `own` gives its own classes for a slot. */
  define: `(own, shape, parents, respond, id) {
    const options = {}, responsive = {}, defaults = {};
    let slots = [];
    const unite = (a = [], b = []) => [...new globalThis.Set([...a, ...b])];
    const count = (all) => globalThis.Object.values(all || {}).flat().length;
    const unset = (value) => value === void 0 || value === "";
    for (const each of [...parents, shape]) {
      for (const name in each.options) options[name] = unite(options[name], each.options[name]);
      for (const name in each.responsive) responsive[name] = unite(responsive[name], each.responsive[name]);
      globalThis.Object.assign(defaults, each.defaults);
      const result = each === shape ? "" : each();
      slots = unite(slots, typeof result == "string" ? each.slots : globalThis.Object.keys(result));
    }
    const adapt = (select) => count(responsive) ? (props, slot) => respond((mix) => select(mix, slot), id, responsive, props) : select;
    const parts = parents.map((parent) => {
      const select = (props, slot) => {
        const result = parent(props);
        return #join(typeof result == "string" ? slot == "base" && result : result[slot] && result[slot]());
      };
      return count(parent.responsive) == count(responsive) ? select : adapt(select);
    });
    parts.push(adapt(own));
    const settle = (given, before) => {
      const props = {};
      for (const name in options) {
        let value = given && given[name];
        if (unset(value)) value = before[name];
        else if (value && typeof value == "object" && unset(value.base)) value = { ...value, base: defaults[name] };
        props[name] = value;
      }
      return props;
    };
    const extra = (given) => given ? #join(given.class) + #join(given.className) : "";
    const render = (props, slot, rest) => {
      let classes = "";
      for (const part of parts) classes += part(props, slot);
      return (classes + rest).slice(1);
    };
    const definition = (given) => {
      const props = settle(given, defaults), rest = extra(given), result = {};
      if (!slots.length) return render(props, "base", rest);
      for (const slot of slots) result[slot] = (more) => render(more ? settle(more, props) : props, slot, (slot == "base" ? rest : "") + extra(more));
      return result;
    };
    return globalThis.Object.assign(definition, { options, defaults }, count(responsive) ? { responsive } : {});
  }`,

  /**
   * A styled component around another one hands it `as` and its props, so that both styles stay. On
   * the server, a client component is a proxy that throws if a member is read, hence the `in`. A
   * function as `className`, as React Aria takes, is handed on as a function.
   */
  styled: `(tag, definition, attrs) {
    const inner = "tailfold" in globalThis.Object(tag) && tag.tailfold, { options, defaults } = definition;
    const has = (object, name) => globalThis.Object.hasOwn(object, name);
    const render = (given, ref) => {
      const props = { ...attrs }, rest = {};
      for (const name in given) if (given[name] !== void 0) props[name] = given[name];
      const own = [attrs && attrs.className, given.className], type = (!inner && props.as) || tag;
      for (const name in props) {
        const ours = name == "as" || name[0] == "$" || has(options, name);
        if (name != "class" && (!ours || (inner && (!has(options, name) || has(inner, name))))) rest[name] = props[name];
      }
      const classesWith = (className) => {
        const classes = definition({ ...props, className });
        return typeof classes == "string" ? classes : classes.base();
      };
      rest.className = typeof type != "string" && own.some((each) => typeof each == "function")
        ? (...state) => classesWith(own.map((each) => typeof each == "function" ? each(...state) : each))
        : classesWith(own);
      if (ref) rest.ref = ref;
      return React.createElement(type, rest);
    };
    const Styled = globalThis.parseInt(React.version) < 19 ? React.forwardRef(render) : (props) => render(props);
    return globalThis.Object.assign(Styled, { options, defaults, tailfold: { ...inner, ...options } });
  }`,
} as const

export type HelperName = keyof typeof HELPERS

/** How the names that a helper uses are spelled where it is printed. */
interface Spelling {
  helper: (name: HelperName) => string
  global: (name: string) => string
  fromReact: (name: string) => string
}

const oneLiners = new Map<HelperName, string>()

/** The parameters and the body of a helper, on one line. */
export function printHelper(helper: HelperName, spelling: Spelling): string {
  return obtain(oneLiners, helper, () => HELPERS[helper].replace(/\n\s*/g, " "))
    .replace(/#(\w+)/g, (_, other: HelperName) => spelling.helper(other))
    .replace(/globalThis\.(\w+)/g, (_, name: string) => spelling.global(name))
    .replace(/React\.(\w+)/g, (_, name: string) => spelling.fromReact(name))
}

/** The names that a helper takes from React, if any. */
export const takesReact = (helper: HelperName): string[] | null =>
  HELPERS[helper].match(/(?<=React\.)\w+/g)
