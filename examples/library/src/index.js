import { tw, variants } from "tailfold/macro"

export const button = variants({
  base: "reset cursor-pointer rounded-lg font-medium shadow-sm disabled:opacity-50",
  variants: {
    tone: {
      brand: "bg-brand text-white hover:bg-brand-deep",
      plain: "bg-white text-slate-900 dark:bg-slate-700 dark:text-white",
    },
    size: { sm: "px-3 py-1 text-sm", lg: "px-5 py-2 text-lg" },
  },
  defaultVariants: { tone: "brand", size: "sm" },
  responsive: { size: ["md"] },
})

export const card = tw`
  reset animate-pop rounded-xl border border-slate-200 bg-white p-4 font-sans
  dark:border-slate-700 dark:bg-slate-900 dark:text-white
`
