/**
 * What callers pass as `className`. Each line costs a rendering of every component in every state,
 * so a line holds several utilities that do not bear on each other.
 */
export const OVERRIDES = [
  // Larger and smaller values, since Tailwind's own order is by value.
  "h-24 w-96 gap-12 rounded-3xl border-4 p-12 text-4xl font-black opacity-95 shadow-2xl",
  "h-1 w-1 gap-0 rounded-none border-0 p-0 text-xs font-thin opacity-5 shadow-none",
  // Colours, against those that a component has for its states.
  "border-gray-300 bg-amber-200 text-zinc-700 ring-lime-500 outline-rose-500",
  // Parts of what a component sets, and a font size with no line height.
  "block min-w-1 rounded-tl-xl border-b-2 px-1 pt-7 text-[13px]",
  "grid size-14 rounded-full py-5 text-lg/9 ring-4",
  "relative hidden leading-10 tracking-widest whitespace-normal",
  "hover:bg-lime-300 hover:text-rose-900 focus-visible:border-sky-300 focus-visible:ring-1 disabled:opacity-20 md:text-xl",
  "dark:border-rose-300 dark:bg-zinc-800/50 dark:text-amber-100 dark:hover:bg-sky-900",
  "[&_svg]:pointer-events-auto [&_svg]:size-7 [&_svg]:shrink [&_svg]:text-lime-700",
  "[&_svg:not([class*='size-'])]:size-1 [&>svg]:text-rose-700",
]
