// The form: its repeated parts, the preview of a measured file, and what is sent.
import { all, ask, clone, learn, make, number, say, translate } from "./words.js";

export const form = document.querySelector("form");
let ids = 0;

// Where a field stands in what is sent, as in ["tests", 0, "stand", "speed_rpm"].
export function pathOf(element) {
  const path = [];
  for (let at = element; at !== form; at = at.parentElement) {
    if (at.dataset.key || at.dataset.list) path.unshift(at.dataset.key || at.dataset.list);
    if (at.parentElement.dataset.list) path.unshift([...at.parentElement.children].indexOf(at));
  }
  return path;
}

export function formData() {
  const typed = {}, data = new FormData();
  const holder = (path) => path.reduce((at, key, n) => at[key] ??= typeof path[n + 1] === "number" ? [] : {}, typed);
  for (const item of all(form, ".item")) if (!item.closest(":disabled")) holder(pathOf(item));
  for (const input of all(form, ":is(input, select)[data-key]:enabled")) {
    const path = pathOf(input);
    for (const file of input.files ?? []) data.append(path.join("."), file, file.webkitRelativePath.replace(/^[^/]*\//, "") || file.name);
    if (!input.files && input.value.trim()) holder(path.slice(0, -1))[path.at(-1)] = input.value.trim();
  }
  // A column goes into the stand file only where its role or unit was chosen. Two in one role are a quadrature pair.
  for (const row of all(form, ".preview tr[data-chosen]:not(:disabled *)")) {
    const stand = holder([...pathOf(row.closest(".item")), "stand"]), { column } = row.dataset;
    const [role, unit, counts] = all(row, "select, input").map((input) => input.value.trim());
    const ending = unit ? `:${unit === "counts" ? counts || "?" : unit}` : "";
    if (role === "ignore") stand.ignore = [stand.ignore, column].filter(Boolean).join("\n");
    else if (role && stand[role]) stand[role] = stand[role].replace(/(:[^:]*)?$/, (first) => `,${column}${ending || first}`);
    else if (role) stand[role] = column + ending;
    else if (unit) throw { error: "choose what this column is read as, beside its unit.", element: row.querySelector("select") };
  }
  data.append("form", JSON.stringify(typed));
  return data;
}

// Bring all that depends on the choices so far into line with them.
export function refresh() {
  const chosen = (key) => form.querySelector(`[data-key=${key}]`).files.length > 0;
  form.querySelector("#by-hand").disabled = chosen("plan");
  form.querySelector("[data-key=drive]").disabled = chosen("drive_file");
  for (const part of all(form, "[data-for]")) part.disabled = part.parentElement.querySelector("select").value !== part.dataset.for;
  for (const label of all(form, "label:not([for])")) label.htmlFor = label.parentElement.querySelector("input, select").id = `field-${++ids}`;
  for (const row of all(form, ".preview tbody tr")) row.querySelector(".counts").hidden = row.querySelector(".unit").value !== "counts";
  for (const input of all(form, "[type=file]")) {
    const names = [...input.files].map((file) => file.name), idle = input.multiple ? "Drop files here, or choose them" : "Drop a file here, or choose it";
    input.parentElement.classList.toggle("full", names.length > 0);
    input.nextElementSibling.replaceChildren(names.length ? names.slice(0, 3).join(", ") + (names[3] ? `, … (${names.length})` : "") : say(idle));
  }
  for (const slot of all(form, "[data-slot]")) {
    const name = `${slot.dataset.slot}-${slot.parentElement.querySelector("select").value}`;
    if (slot.dataset.holds === name) continue;
    slot.dataset.holds = name;
    slot.replaceChildren(document.getElementById(name)?.content.cloneNode(true) ?? "");
    return refresh();
  }
  return translate();
}

export function add(list, template) {
  const item = list.appendChild(clone(template));
  refresh();
  return item;
}

export async function preview(test, showFault) {
  const box = test.querySelector(".preview"), input = test.querySelector("[data-key=files]"), data = new FormData();
  const turn = box.dataset.turn = `${++ids}`;
  box.replaceChildren();
  if (!input.files.length || !test.querySelector("[data-channels]").dataset.channels) return;
  data.append("file", input.files[0]);
  for (const setting of all(test, "[data-key=stand] [data-key]")) if (setting.value) data.append(setting.dataset.key, setting.value);
  const found = await ask("/preview", data).then((answer) => answer.json()).catch((fault) => ({ fault }));
  if (box.dataset.turn !== turn) return;
  if (found.fault) return showFault({ ...found.fault, element: input });
  if (found.manifest) box.append(make("p", "hint", say("A manifest: a list of units")));
  else columns(box, found, test.querySelector("[data-channels]").dataset.channels.split(" "));
  refresh();
}

function columns(box, found, roles) {
  box.append(document.getElementById("columns").content.cloneNode(true));
  box.firstElementChild.append(`${found.file} · `, say(found.file_format), " · ", say("Rows"), `: ${found.rows}`);
  found.channels.forEach((channel, place) => {
    const row = box.querySelector("tbody").appendChild(clone("column")), [role, unit] = all(row, "select");
    row.dataset.column = found.keys[place];
    row.cells[0].textContent = found.keys[place];
    row.cells[1].textContent = channel.minimum === null ? "" : `${number(channel.minimum)} … ${number(channel.maximum)}`;
    for (const key of roles) role.append(Object.assign(say(key.replaceAll("_", " "), "option"), { value: key }));
    role.value = [channel.role, channel.role?.replace("output_", "")].find((key) => roles.includes(key)) ?? "";
    unit.value = [...unit.options].some((option) => option.value === channel.unit) ? channel.unit : "";
    // The unit that is shown for one column of a lot's first file must not be forced on the others.
    row.addEventListener("input", () => row.dataset.chosen = "yes");
  });
  learn(found.notes, found.translations);
  if (!found.channels.some((channel) => channel.role && channel.unit)) found.notes.push("Where the file does not say what a column is, or in what unit, choose that from the lists.");
  box.append(...found.notes.map((note) => make("p", "hint", say(note))));
}
