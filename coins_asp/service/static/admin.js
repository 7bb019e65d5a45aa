// The token is kept in this variable only, so reloading the page signs out.
import { byId, call, element, sentence, word } from "./common.js";

let token = "";
const address = (form, name) => `api/${form.id}/${encodeURIComponent(name)}`;

/** Shows in the form how the action goes. It resolves to what there is to tell. */
async function attempt(form, action) {
  const [problem, notice] = [".problem", ".notice"].map((kind) => form.querySelector(kind) ?? {});
  const button = form.querySelector(".main");
  problem.textContent = "";
  notice.textContent = word("working");
  button.disabled = true;
  try {
    const told = await action();
    await refresh();
    notice.textContent = told;
  } catch (error) {
    notice.textContent = "";
    problem.textContent = sentence(error.message);
  }
  button.disabled = false;
}

function row(form, name, text, isBuiltIn) {
  const remove = () =>
    confirm(word("ask-remove", { name })) &&
    attempt(form, async () => {
      await call("DELETE", address(form, name), { token });
      return word("removed", { name });
    });
  const action = isBuiltIn
    ? element("span", { className: "soft" }, word("built-in"))
    : element("button", { type: "button", onclick: remove, ariaLabel: word("remove-named", { name }) }, word("remove"));
  const cells = [element("code", {}, name), text, action];
  const made = element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
  Object.assign(made.dataset, { name, kind: isBuiltIn ? "built-in" : "own" });
  return made;
}

async function refresh() {
  const libraries = await call("GET", "api/libraries", { token });
  const profiles = await call("GET", "api/profiles");
  const fill = (form, entries, cells) =>
    form.querySelector("tbody").replaceChildren(...entries.map((x) => row(form, ...cells(x))));
  fill(byId("profiles"), profiles, (x) => [x.name, x.title, x.built_in]);
  fill(byId("libraries"), libraries, (x) => [x.name, x.ontologies.join("\n")]);
  const bases = profiles.filter((x) => x.built_in).map((x) => new Option(x.name));
  byId("profiles").elements.base.replaceChildren(new Option(word("no-base"), ""), ...bases);
  byId("sign-in").hidden = true;
  byId("catalogue").hidden = false;
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  attempt(event.target, () => {
    token = byId("token").value.trim();
    if (/[^ -~]/.test(token)) throw new Error(word("wrong-token"));
  });
};

for (const form of [byId("profiles"), byId("libraries")]) {
  const { file, name, base } = form.elements;
  let suggested = "";
  file.onchange = () => {
    if (name.value && name.value !== suggested) return;
    const stem = (file.files[0]?.name ?? "").replace(/\.[^.]*$/, "");
    name.value = suggested = stem.replace(/[^\w.-]+/g, "-").replace(/^[_.-]+/, "").slice(0, 64);
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const own = [...form.querySelectorAll("tr[data-kind=own]")].map((each) => each.dataset.name);
    if (own.includes(name.value) && !confirm(word("ask-replace", { name: name.value }))) return;
    attempt(form, async () => {
      const body = new FormData();
      body.append("file", file.files[0]);
      const query = base?.value ? `?${new URLSearchParams({ base: base.value })}` : "";
      const receipt = await call("PUT", address(form, name.value) + query, { body, token });
      form.reset();
      return [word("stored", receipt), ...receipt.warnings].join(`\n${word("warning")}: `);
    });
  };
}
