export const byId = (id) => document.getElementById(id);

const words = JSON.parse(document.body.dataset.words);
export const language = document.documentElement.lang;

/** A message of the catalogue, in the language of the page. The field `n` chooses its form. */
export function word(key, fields = {}) {
  const entry = words[key] ?? "";
  const template = entry[fields.n === 1 ? "one" : "other"] ?? entry;
  return template.replace(/\{(\w+)\}/g, (_, name) => fields[name].toLocaleString(language));
}

/** Text only ever becomes text, never markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Resolves to the JSON of the answer. A refusal has a status; that of no answer at all is 0. */
export function call(method, address, { body, token, onProgress, signal } = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, address);
    request.responseType = "json";
    if (token) request.setRequestHeader("Authorization", `Bearer ${token}`);
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    signal?.addEventListener("abort", () => request.abort());
    request.onloadend = () => {
      const { status, response } = request;
      if (status >= 200 && status < 300) return resolve(response);
      const otherwise = status ? word("answer", { status }) : word("unreachable");
      reject(Object.assign(new Error(response?.detail ?? otherwise), { status }));
    };
    request.send(body);
  });
}

/** A message may begin with the name of a file, which keeps its case. */
export const sentence = (text) =>
  text.replace(/^[a-z](?=[a-z]* [^.:]* )/, (letter) => letter.toUpperCase());
