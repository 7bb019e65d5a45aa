"use strict";
// Searching and filtering only hide what is on the page. No text is ever turned into markup.

const MOST_UNFOLDED = 200;
const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const number = (n) => n.toLocaleString(document.documentElement.lang);
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const fill = (text, ...values) => text.replace(/%(\d)/g, (_, n) => number(values[n - 1]));

const inputs = all(".input");
const FOLDS = ".input, .rare, .cause";
const waiting = (selector) => all("template").flatMap((x) => all(selector, x.content));
const atFirst = new Set([...all(FOLDS), ...waiting(FOLDS)].filter((fold) => fold.open));
const verdictOf = (input) => input.firstElementChild.dataset.verdict;
const texts = new Map();

function textOf(row) {
  if (!texts.has(row)) {
    const iris = all("[title]", row).map((term) => term.title);
    const shown = all(".name, .what, .row > span:not(.why)", row).map((part) => part.textContent);
    texts.set(row, plain([...shown, ...iris].join(" ")));
  }
  return texts.get(row);
}

function offer(id, values) {
  const distinct = [...new Set(values)];
  for (const value of distinct) byId(id)?.add(new Option(value, value));
  if (byId(id)) byId(id).hidden = distinct.length < 2;
}

function filter() {
  const words = plain(byId("search").value).split(/\s+/).filter(Boolean);
  const [rule, part, verdict] = ["rule", "part", "verdict"].map((id) => byId(id)?.value);
  const isOn = Boolean(words.length || rule || part || verdict);
  const lacking = (wanted, fold) => wanted.filter((x) => !textOf(fold.firstElementChild).includes(x));
  let [found, total, unsearched] = [0, 0, 0];

  for (const input of inputs) {
    const isChosen = !verdict || verdictOf(input) === verdict;
    const notInName = inputs.length > 1 ? lacking(words, input) : words;
    const before = found;
    for (const section of all("section", input)) {
      const isInPart = isChosen && (!part || section.dataset.part === part);
      const causes = all(".cause", section);
      for (const cause of causes) {
        const wanted = lacking(notInName, cause);
        const cases = all(".case", cause);
        for (const each of cases) {
          const hasRule = !rule || (each.dataset.rule ?? cause.dataset.rule) === rule;
          each.hidden = !(isInPart && hasRule && wanted.every((x) => textOf(each).includes(x)));
        }
        const matches = cases.filter((each) => !each.hidden).length;
        cause.hidden = !matches;
        found += matches;
        total += cases.length;
      }
      for (const rare of all(".rare", section)) {
        rare.hidden = !rare.querySelector(".cause:not([hidden])");
      }
      const isNarrowed = Boolean(notInName.length || rule);
      for (const check of all(".check", section)) check.hidden = isNarrowed;
      section.hidden = !isInPart || (isNarrowed && causes.every((cause) => cause.hidden));
    }
    const matchesWhole = isChosen && !notInName.length && !rule && !part;
    input.hidden = inputs.length > 1 && found === before && !matchesWhole;
    if (isChosen) unsearched += Number(input.querySelector(".left-out")?.dataset.count ?? 0);
  }

  const unfolds = Boolean(words.length || rule) && found <= MOST_UNFOLDED;
  for (const fold of all(FOLDS)) {
    const isWanted = fold.matches(".rare") ? Boolean(words.length || rule) : unfolds;
    fold.open = (isWanted && !fold.hidden) || atFirst.has(fold);
  }
  document.body.classList.toggle("narrowed", Boolean(words.length || rule));
  const status = byId("status");
  const notes = [fill(status.dataset.matches, found, total)];
  if (unsearched) notes.push(fill(status.dataset.unsearched, unsearched));
  status.textContent = isOn ? notes.join(" ") : "";
}

function unfold(open) {
  // Laying out thousands of proofs at once would freeze the page.
  const inView = all(".case:not([hidden])").length;
  const chosen = inView <= MOST_UNFOLDED || !open ? all("details:not(.passed)") : all(FOLDS);
  for (const fold of chosen) fold.open = open || fold.matches(".input:only-child");
}

// The findings are on the page twice: by cause and by object. One order waits in templates.
function swapOrder() {
  for (const view of all(".view")) {
    const { content } = view.nextElementSibling;
    const other = [...content.childNodes];
    content.replaceChildren(...view.childNodes);
    view.replaceChildren(...other);
  }
}

offer("rule", [...all("[data-rule]"), ...waiting("[data-rule]")].map((x) => x.dataset.rule).sort());
offer("part", all("section").map((x) => x.dataset.part));
offer("verdict", inputs.map(verdictOf));

let typing;
byId("search").addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = undefined;
    filter();
  }, 120);
});
byId("order").hidden = !document.querySelector(".view");
byId("order").addEventListener("change", swapOrder);
for (const select of all("select")) select.addEventListener("change", filter);
byId("unfold").addEventListener("click", () => unfold(true));
byId("fold").addEventListener("click", () => unfold(false));

// The verdict comes first, and the search bar under it.
if (inputs.length === 1) inputs[0].firstElementChild.after(byId("tools"));
if (byId("batch")) byId("tools").before(byId("batch"));
byId("tools").hidden = inputs.length === 1 && !document.querySelector(".case");
