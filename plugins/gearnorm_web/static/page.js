// Run a job, and show its result or its fault.
import { chart } from "./chart.js";
import { add, form, formData, pathOf, preview, refresh } from "./form.js";
import { all, ask, language, make, say, translate } from "./words.js";

const byId = (id) => document.getElementById(id);
const status = document.querySelector("[role=status]"), bar = document.querySelector("progress");
const MARKS = { pass: "✓ ", fail: "✗ ", undecided: "? " };
const READING = ["files", "kind", "sheet", "delimiter", "decimal", "encoding", "skip"];
// An answer is shown only under the ticket that it was asked for, and any change of the form takes a new one.
let ticket, shown, lastFault;

function announce(kind, ...parts) {
  status.className = kind ?? "";
  status.replaceChildren(...parts);
  translate();
}

function forget() {
  ticket = crypto.randomUUID();
  shown = lastFault = null;
  byId("result").hidden = bar.hidden = true;
  announce("idle", say("Describe the drive and give its measured file. The verdict will be here.", "p"));
}

function clearFaults(part) {
  for (const fault of all(part, ".fault")) fault.remove();
  for (const input of all(part, "[aria-invalid]")) input.ariaInvalid = input.ariaDescribedByElements = null;
}

function wording(fault) {
  return fault.translations ? fault.translations[language()] ?? fault.error : say(fault.error ?? String(fault));
}

// The server names fields by their whole path, or by the start of their key, as a flag does.
function fieldOf(names = []) {
  const parts = all(form, "[data-key], [data-list], .item").filter((part) => !part.closest(":disabled"));
  const paths = parts.map((part) => pathOf(part).join("."));
  const rows = all(form, "[data-list=limits] > *").map((row) => [all(row, "input, select").map((input) => input.value), row]);
  for (const name of names.map((one) => one.replace(/^\./, "").replaceAll("-", "_"))) {
    const row = rows.find(([[id, order]]) => name === `limits.${id === "order" ? `order ${order.trim()}` : id}`);
    const part = row?.[1].querySelector("[data-key=figure]") ?? parts[paths.indexOf(name)] ?? parts.find((one) => name && one.dataset.key?.startsWith(name));
    if (part) return part;
  }
}

function showFault(fault) {
  const field = fault.element ?? fieldOf(fault.fields), note = make("p", "fault whole", wording(fault));
  if (!field) return;
  const holder = field.closest(".figure, .preview, .field") ?? field;
  clearFaults(holder);
  holder.append(note);
  Object.assign(field, { ariaInvalid: "true", ariaDescribedByElements: [note] });
  for (let part = field; (part = part.parentElement.closest("details")); ) part.open = true;
  translate();
  return field;
}

function refuse(fault) {
  lastFault = fault;
  announce("refused", make("p", "word", say("No result")), make("p", "", wording(fault)));
  const field = showFault(fault);
  (field?.matches("input, select") ? field : field?.querySelector("input, select") ?? status).focus();
}

async function show(id) {
  const own = ticket, address = `/results/${id}/${language()}/`, view = await (await ask(address)).json();
  if (own !== ticket || !address.endsWith(`/${language()}/`)) return;
  shown = id;
  const [first, ...rest] = view.texts, facts = view.facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]);
  announce(view.verdict, make("p", rest.length ? "word" : "word long", (MARKS[view.verdict] ?? "") + first), ...rest.map((text) => make("p", "", text)), make("dl", "", ...facts));
  byId("result").hidden = false;
  byId("charts").replaceChildren(...view.charts.filter((one) => one.series.length).map(chart));
  byId("document").innerHTML = view.html; // the library has escaped every text in it
  byId("charts")[view.tables_first ? "before" : "after"](byId("contents"), byId("document"));
  byId("result").querySelector("pre").textContent = view.command;
  for (const link of all(document, "[data-suffix]")) link.href = address + link.dataset.suffix;
  byId("contents").hidden = !view.book;
  byId("table").replaceChildren(...all(byId("document"), "section").map((part) => new Option(part.querySelector("h4")?.textContent)));
  if (view.book) turnTo();
  translate();
}

function turnTo() {
  all(byId("document"), "section").forEach((part, place) => part.hidden = place !== byId("table").selectedIndex);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  forget();
  clearFaults(form);
  const own = ticket, advance = ({ share }) => share && own === ticket && (bar.value = share);
  const timer = setInterval(() => ask(`/progress/${own}`).then((answer) => answer.json()).then(advance, () => {}), 250);
  announce("idle", say("Working…", "p"));
  bar.removeAttribute("value");
  bar.hidden = false;
  status.focus();
  try {
    const { id } = await (await ask(`/jobs/${event.submitter.value}/${own}`, formData())).json();
    if (own === ticket) await show(id);
    if (own === ticket) status.scrollIntoView();
  } catch (fault) {
    if (own === ticket) refuse(fault);
  }
  clearInterval(timer);
  if (own === ticket) bar.hidden = true;
});

form.addEventListener("input", ({ target }) => {
  forget();
  clearFaults(target.closest(".preview") ? target.closest(".item") : target.closest(".figure, .field"));
  refresh();
});

form.addEventListener("change", ({ target }) => READING.includes(target.dataset.key) && target.closest("[data-list=tests]") && preview(target.closest(".item"), showFault));

form.addEventListener("click", ({ target }) => {
  const button = target.closest("button[type=button]"), before = button?.previousElementSibling;
  if (!button) return;
  if (button.dataset.add) add(before, button.dataset.add).querySelector("select").focus();
  else if ("remove" in button.dataset) {
    button.closest("[data-list]").nextElementSibling.focus();
    button.closest(".item").remove();
  } else {
    const input = before.previousElementSibling;
    input.value = "";
    input.focus();
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
  }
  forget();
});

// A link alone would save a refusal, such as that of a PDF without its library, as if it were the report.
byId("result").addEventListener("click", async (event) => {
  const link = event.target.closest("[data-suffix]");
  if (!link) return;
  event.preventDefault();
  clearFaults(link.parentElement);
  link.ariaBusy = "true";
  try {
    const answer = await ask(link.href), href = URL.createObjectURL(await answer.blob());
    Object.assign(make("a", ""), { href, download: answer.headers.get("Content-Disposition").split("filename=")[1].replaceAll('"', "") }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch (fault) {
    link.parentElement.append(Object.assign(make("span", "fault", wording(fault)), { role: "alert" }));
  }
  link.ariaBusy = null;
});

byId("table").addEventListener("change", turnTo);
byId("language").addEventListener("change", () => {
  history.replaceState(null, "", `?lang=${language()}`);
  if (shown) show(shown).catch(refuse);
  else if (lastFault) refuse(lastFault);
  translate();
});
// A file that misses its box would otherwise take the page's place, and the form would be lost.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.target.type === "file" || event.preventDefault());

const wanted = new URLSearchParams(location.search).get("lang") ?? navigator.language.slice(0, 2);
byId("language").value = [...byId("language").options].some((option) => option.value === wanted) ? wanted : "en";
for (const [list, template] of [["stages", "stage"], ["limits", "figure"], ["tests", "test"]]) add(form.querySelector(`[data-list=${list}]`), template);
forget();
