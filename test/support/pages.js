import { ENTRY } from "./project.js"

// Markup whose cascade is hard to keep, and the Tailwind entry that it needs.

export const PAGES_CSS = `${ENTRY} @plugin "@tailwindcss/typography"; @plugin "@tailwindcss/forms" { strategy: class }
@custom-variant hocus (&:hover, &:focus);
@custom-variant soft (:where(&):hover);
@utility stack { :where(&) > p { margin-top: 9px; padding-top: 9px } }
@utility card { color: red; .dark & { color: blue } @media (width > 1px) { color: green } padding: 3px }`

export const PAGES = {
  prose:
    '<article class="prose prose-lg max-w-none prose-h2:text-red-500 md:prose-sm"><h2>a</h2><p class="mt-1">b <a>c</a></p><ul><li>d</li></ul><div class="not-prose"><p>e</p></div></article>',
  forms: '<input class="form-input rounded p-1"><select class="form-select"></select>',
  "nested child variants":
    '<div class="[&amp;_p]:p-5 **:m-1"><div class="[&amp;_p]:p-1 *:m-2"><p class="p-9 m-9">a</p></div></div>',
  dividers:
    '<ul class="divide-y divide-red-500 space-y-2 hover:space-y-4"><li class="border-blue-500 hover:mb-9">a</li><li>b</li><li>c</li></ul>',
  "a custom utility without specificity": '<div class="stack"><p class="mt-1">a</p></div>',
  "a custom variant without the class's specificity":
    '<p class="soft:p-1 md:p-2 soft:m-1 hover:m-2 m-3">a</p>',
  "a custom utility with nested rules":
    '<div class="dark"><p class="card text-black p-1">a</p></div><p class="card">b</p>',
  "a variant with two selectors":
    "<p class=\"hocus:p-1 hocus:before:content-['x'] hover:p-2 not-hover:p-3\">a</p>",
  "container queries":
    '<div class="@container w-96"><p class="@xs:p-1 @lg:p-2 @max-md:m-2 container">a</p></div>',
  "ancestor and sibling states":
    '<div class="group has-[p]:p-2" data-open><p class="in-data-open:p-1 group-has-[p]:m-1 first:pt-3 nth-2:pt-4">a</p></div>',
  "class names in variants":
    '<div class="group flex"><p class="group-[.flex]:p-1 [.flex_&amp;]:m-1 has-[.hidden]:border">a<i class="hidden"></i></p></div>',
  "colour mixes":
    '<p class="bg-red-500/50 text-current/20 shadow-lg shadow-sky-500/30 border border-x-red-500/10 border-l-black bg-linear-to-r from-red-500/20">a</p>',
}
