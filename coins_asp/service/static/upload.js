// The id of the job is in the fragment of the address, so the page can be reloaded and shared.
import { byId, call, element, language, sentence, word } from "./common.js";

const form = byId("upload");
const say = (id, text) => (byId(id).textContent = text);
const currentJob = () => location.hash.match(/^#(\w+)$/)?.[1];
let following = new AbortController();

function showForm(refusal = "") {
  form.hidden = false;
  byId("job").hidden = true;
  say("refusal", sentence(refusal));
}

function showJob(input, profile, status, { isBusy = true, share } = {}) {
  form.hidden = true;
  byId("job").hidden = false;
  say("input", input);
  say("against", profile && word("against", { profile }));
  say("status", status);
  say("remove", isBusy ? word("cancel") : word("remove-now"));
  byId("progress").hidden = !isBusy;
  if (share === undefined) byId("progress").removeAttribute("value");
  else byId("progress").value = share;
}

function startOver() {
  following.abort();
  following = new AbortController();
  for (const id of ["report", "downloads", "failure", "keep"]) byId(id).replaceChildren();
  return following.signal;
}

function progressOf(job) {
  if (job.state === "running") return word("running", { step: job.step ?? word("finishing") });
  return job.ahead ? word("behind", { n: job.ahead }) : word("next");
}

function showEnd(job) {
  const verdict = job.conforms ? word("conforms") : word("fails");
  const tally = () => `${word("violations", { n: job.violations })}, ${word("warnings", { n: job.warnings })}`;
  const gaps = job.unchecked ? ` ${word("unchecked")}` : "";
  const status = job.error ? word("no-verdict") : `${verdict}: ${tally()}.${gaps}`;
  showJob(job.input, job.profile, status, { isBusy: false });
  const locale = language === "en" ? "en-GB" : language;
  const until = new Date(job.expires).toLocaleString(locale, { dateStyle: "long", timeStyle: "short" });
  say("keep", word("until", { until }));
  if (job.error) return say("failure", sentence(job.error));
  const address = (format) => `api/jobs/${job.id}/report?format=${format}`;
  const link = (format) =>
    element("a", { className: "button", href: address(format), download: "" }, format.toUpperCase());
  byId("downloads").replaceChildren(word("download"), ...job.formats.map(link));
  if (job.formats.includes("html")) {
    byId("report").replaceChildren(element("iframe", { src: address("html"), title: word("report") }));
  }
}

async function follow() {
  const signal = startOver();
  const id = currentJob();
  if (!id) return showForm();
  for (let pause = 100; !signal.aborted; pause = Math.min(pause * 1.5, 1000)) {
    try {
      const job = await call("GET", `api/jobs/${id}`, { signal });
      if (job.finished) return showEnd(job);
      showJob(job.input, job.profile, progressOf(job));
      say("keep", word("leave"));
    } catch (error) {
      if (signal.aborted) return;
      if (error.status === 404) return showForm(error.message);
      say("status", `${sentence(error.message)} ${word("retrying")}`);
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

form.onsubmit = async (event) => {
  event.preventDefault();
  const body = new FormData(form);
  const size = [...body.values()].reduce((sum, file) => sum + file.size, 0);
  if (size > Number(form.dataset.mostBytes)) {
    return showForm(word("too-large", { most: form.dataset.most }));
  }
  const signal = startOver();
  const options = Object.fromEntries(["profile", "lang", "judge"].map((id) => [id, byId(id).value]));
  const onProgress = (share) => showJob(body.get("file").name, options.profile, word("uploading"), { share });
  onProgress(0);
  try {
    const formats = ["json", "html", "csv", byId("workbook").value].filter(Boolean).map((x) => ["format", x]);
    const address = `api/jobs?${new URLSearchParams([...Object.entries(options), ...formats])}`;
    location.hash = (await call("POST", address, { body, onProgress, signal })).id;
  } catch (error) {
    showForm(signal.aborted ? "" : error.message);
  }
};

byId("remove").onclick = async () => {
  try {
    if (currentJob()) await call("DELETE", `api/jobs/${currentJob()}`);
  } catch (error) {
    if (error.status !== 404) return say("failure", sentence(error.message));
  }
  history.replaceState(null, "", location.pathname);
  follow();
};

byId("drop").ondragover = (event) => event.preventDefault();
byId("drop").ondrop = (event) => {
  event.preventDefault();
  const { files } = event.dataTransfer;
  if (files.length === 1) byId("file").files = files;
  suggestProfile();
  say("refusal", files.length === 1 ? "" : word("one-file"));
};

// Between the two defaults, the name of the file chooses. Any other profile stays chosen.
function suggestProfile() {
  const select = byId("profile");
  if (!["lite", "icdd"].includes(select.value)) return;
  select.value = /\.icdd$/i.test(byId("file").files[0]?.name ?? "") ? "icdd" : "lite";
  select.onchange();
}
byId("file").addEventListener("change", suggestProfile);

async function listProfiles() {
  const profiles = await call("GET", "api/profiles");
  const select = byId("profile");
  select.replaceChildren(...profiles.map(({ name, title }) => new Option(`${name}: ${title}`, name)));
  select.onchange = () => {
    const { name, built_in, description } = profiles[select.selectedIndex];
    say("about", (built_in && word(`about-${name}`)) || description);
  };
  select.onchange();
}

byId("lang").value = language;
window.onhashchange = follow;
follow();
listProfiles().catch((error) => say("refusal", sentence(error.message)));
