import { components, utilities } from "daisyui/imports.js"
import parseSelector from "postcss-selector-parser"

// Markup as the users of four popular plugins write it, and the entry that each needs.

/** Every class name in the selectors of daisyUI's components and utilities. */
export function daisyClassNames() {
  const names = new Set()
  const gather = (styles) => {
    for (const [key, value] of Object.entries(styles)) {
      const blocks = [value].flat().filter((block) => typeof block === "object")
      if (blocks.length === 0 || key.startsWith("@keyframes")) continue
      if (!key.startsWith("@"))
        parseSelector()
          .astSync(key)
          .walkClasses((name) => void names.add(name.value))
      for (const block of blocks) gather(block)
    }
  }
  for (const register of [...Object.values(components), ...Object.values(utilities)])
    register({ addComponents: gather, addUtilities: gather, prefix: "" })
  return [...names].sort()
}

const DAISY = `
<header class="navbar bg-base-200 shadow-sm">
  <div class="navbar-start"><a class="btn btn-ghost text-xl">Harbour</a></div>
  <div class="navbar-end gap-2">
    <div class="indicator"><span class="indicator-item badge badge-secondary badge-xs">3</span><button class="btn btn-circle btn-sm">!</button></div>
    <div class="dropdown dropdown-end dropdown-open">
      <div tabindex="0" class="avatar avatar-placeholder avatar-online"><div class="w-10 rounded-full bg-neutral">AB</div></div>
      <ul class="dropdown-content menu menu-sm z-10 w-52 rounded-box bg-base-100 p-2">
        <li class="menu-title">Account</li>
        <li><a class="menu-active">Profile</a></li>
        <li class="menu-disabled"><a class="justify-between">Billing</a></li>
      </ul>
    </div>
  </div>
</header>
<div class="tabs tabs-lift">
  <a class="tab">Arrivals</a><a class="tab tab-active">Berths</a>
  <div class="tab-content border-base-300 p-6">Twelve are free.</div>
  <a class="tab tab-disabled">Archive</a>
</div>
<section class="card card-border card-sm w-96 md:card-side">
  <div class="card-body">
    <h2 class="card-title">Book a berth <span class="badge badge-outline badge-primary">new</span></h2>
    <fieldset class="fieldset">
      <legend class="fieldset-legend">Vessel</legend>
      <input class="input input-error validator w-full" required>
      <p class="validator-hint">A name is needed.</p>
      <select class="select select-sm"><option>Yacht</option></select>
      <label class="label"><input type="checkbox" class="toggle toggle-success" checked> Power</label>
      <input type="checkbox" class="checkbox checkbox-lg" checked><input type="radio" class="radio radio-accent">
    </fieldset>
    <div class="card-actions justify-end"><button class="btn btn-primary btn-outline px-9 hover:bg-accent">Book</button><button class="btn" disabled>Wait</button></div>
  </div>
</section>
<div class="join"><button class="btn join-item">1</button><button class="btn btn-active join-item">2</button><input class="input join-item"></div>
<div class="join join-vertical lg:join-horizontal"><button class="btn join-item">a</button><button class="btn join-item">b</button></div>
<div class="alert alert-warning alert-soft"><span class="loading loading-spinner loading-xs"></span><span>Low tide</span></div>
<ul class="steps"><li class="step step-primary">Ask</li><li class="step step-primary">Pay</li><li class="step">Moor</li></ul>
<div class="collapse collapse-arrow collapse-open border"><div class="collapse-title font-semibold">Fees</div><div class="collapse-content text-sm">By length.</div></div>
<div class="stats shadow"><div class="stat"><div class="stat-title">Boats</div><div class="stat-value text-primary">31</div></div><div class="stat">b</div></div>
<table class="table table-zebra table-sm"><tbody><tr><td class="font-bold">Gull</td></tr><tr class="hover:bg-base-300"><td>Tern</td></tr></tbody></table>
<div class="chat chat-end"><div class="chat-header">Skipper</div><div class="chat-bubble chat-bubble-info">On our way</div></div>
<label class="swap swap-rotate swap-active"><span class="swap-on">on</span><span class="swap-off">off</span></label>
<div class="tooltip tooltip-open tooltip-right" data-tip="Depth"><progress class="progress progress-info w-56" value="4" max="9"></progress></div>
<div class="modal modal-open modal-bottom sm:modal-middle"><div class="modal-box max-w-sm"><div class="modal-action"><button class="btn btn-error">Leave</button></div></div></div>`

// No child has a margin that Tailwind sorts before `prose`: the default layer lets such a child win.
const TYPOGRAPHY = `
<article class="prose prose-slate max-w-none lg:prose-lg prose-headings:underline prose-a:text-sky-600 prose-a:hover:text-sky-900">
  <h1 class="mb-2 font-light">Tides</h1>
  <p class="lead">Twice a day.</p>
  <p class="text-sm">See <a href="#" class="no-underline">the table</a>, <strong>daily</strong>, or <code class="rounded px-1">tide --now</code>.</p>
  <blockquote class="border-sky-500 not-italic"><p>Wait for none.</p></blockquote>
  <ul class="list-none pl-0"><li class="font-medium">Spring</li><li>Neap</li></ul>
  <pre class="bg-black"><code>4.2 m</code></pre>
  <table class="w-auto"><thead><tr><th class="text-right">Time</th></tr></thead><tbody><tr><td>6:10</td></tr></tbody></table>
  <aside class="not-prose rounded border p-4"><h2 class="text-lg">Note</h2><p>Unstyled</p></aside>
</article>
<div class="bg-black"><div class="prose prose-sm prose-invert"><h2>Night</h2><p>Dark <em>water</em></p><hr></div></div>`

const FORMS = `
<form class="grid max-w-md gap-4">
  <input type="text" class="rounded-md border-gray-300 px-1 focus:border-sky-500 focus:ring-2" placeholder="Name">
  <input type="email" class="form-input border-0 border-b-2 px-9 invalid:border-red-500" required>
  <select class="form-select rounded-lg bg-gray-100 py-1"><option>One</option></select>
  <select class="form-multiselect h-20" multiple><option>Two</option></select>
  <textarea class="form-textarea text-sm shadow-sm"></textarea>
  <label class="flex gap-2"><input type="checkbox" class="form-checkbox size-6 rounded text-pink-600" checked> Yes</label>
  <label class="flex gap-2"><input type="radio" class="form-radio text-green-600 focus:ring-0" checked> No</label>
  <input type="checkbox" class="border-2 disabled:opacity-50" disabled>
</form>`

const ANIMATIONS = `
<div data-state="open" data-side="top" class="duration-200 data-[side=top]:slide-in-from-bottom-2 data-[state=closed]:animate-out data-[state=open]:animate-in data-[state=open]:fade-in-0 data-[state=open]:zoom-in-95">Menu</div>
<div data-state="closed" class="ease-in data-[state=closed]:animate-out data-[state=closed]:fade-out-50 data-[state=open]:animate-in">Sheet</div>
<div class="animate-in spin-in-45 blur-in-sm slide-in-from-left-8 delay-150 fill-mode-both repeat-2 direction-alternate">
  <p class="animate-in fade-in-25 animation-duration-700 fill-mode-backwards">Nested</p>
  <p class="animate-out zoom-out-50 slide-out-to-top paused hover:running">Leaving</p>
</div>
<div class="animate-accordion-down overflow-hidden">Panel</div>
<i class="animate-caret-blink duration-1000">|</i>
<i class="inline-block animate-spin repeat-3 direction-reverse">o</i>`

export const PLUGIN_PAGES = {
  daisyUI: { css: '@plugin "daisyui";', markup: DAISY },
  typography: { css: '@plugin "@tailwindcss/typography";', markup: TYPOGRAPHY },
  forms: { css: '@plugin "@tailwindcss/forms";', markup: FORMS },
  "tw-animate-css": { css: '@import "tw-animate-css";', markup: ANIMATIONS },
}
