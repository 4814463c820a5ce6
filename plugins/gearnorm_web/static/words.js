// Small tools, and the page's language. Text goes into the page as text, never as markup.
const known = new Map();

export const all = (root, selector) => [...root.querySelectorAll(selector)];
export const language = () => document.getElementById("language").value;
export const clone = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
export const number = (value, digits = 4) => value.toLocaleString(language(), { maximumSignificantDigits: digits, useGrouping: false });

export function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// An element whose English text follows the page's language.
export function say(text, tag = "span") {
  const element = make(tag, "", known.get(language() + text) ?? text);
  element.dataset.t = text;
  return element;
}

// Texts that the server has worded already, in each language.
export function learn(texts, translations) {
  for (const [lang, found] of Object.entries(translations)) found.forEach((text, place) => known.set(lang + texts[place], text));
}

// A request that fails throws { error, fields }, as the server words it.
export async function ask(address, body) {
  const size = body instanceof FormData ? [...body.values()].reduce((sum, part) => sum + (part.size ?? 0), 0) : 0;
  if (size > document.body.dataset.mostBytes) throw { error: document.body.dataset.tooMuch };
  const headers = typeof body === "string" ? { "Content-Type": "application/json" } : {};
  const answer = await fetch(address, body && { method: "POST", body, headers }).catch(() => {
    throw { error: "the server has stopped, or a file has changed since it was chosen. Start the server, or choose the file again." };
  });
  if (!answer.ok) throw await answer.json();
  return answer;
}

export async function translate() {
  const lang = document.documentElement.lang = language(), english = (element) => element.dataset.t ?? element.dataset.tName;
  const marked = () => all(document, "[data-t], [data-t-name]");
  const texts = [...new Set(marked().map(english))].filter((text) => lang !== "en" && !known.has(lang + text));
  const found = texts.length ? await ask(`/words/${lang}`, JSON.stringify(texts)).then((answer) => answer.json(), () => []) : [];
  learn(texts, { [lang]: found });
  for (const element of marked()) {
    const text = known.get(language() + english(element)) ?? english(element);
    element[element.dataset.tName ? "ariaLabel" : element.tagName === "OPTGROUP" ? "label" : "textContent"] = (element.dataset.before ?? "") + text;
  }
}
