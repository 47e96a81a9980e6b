// What the server does for its pages, done in the browser for a static site. CORPUS is in data.js.
"use strict";

const HITS_A_PAGE = 50;
const ENTRIES_A_PAGE = 200;
const TEXTS_PLOTTED = 12;
const RIGHT_TO_LEFT = /^\P{L}*[\u0590-\u08ff\ufb1d-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

// Strings among the children become text, never markup.
function element(tag, attributes, ...children) {
  const space = ["svg", "path"].includes(tag) ? "2000/svg" : "1999/xhtml";
  const made = document.createElementNS(`http://www.w3.org/${space}`, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function button(label, action) {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", action);
  return made;
}

const counted = (n, noun, plural = `${noun}s`) => `${n.toLocaleString("en")} ${n === 1 ? noun : plural}`;

// Without case, diacritics and signs; but the language's own letters stay as they are. `typed` has
// what the server makes of each character of the corpus.
function loose(text, letters = [], typed = {}) {
  const own = letters.map((letter) => [...letter.normalize("NFD")]).sort((a, b) => b.length - a.length);
  const plain = (letter) => {
    const kept = own.find(([base, ...marks]) => letter.startsWith(base) && marks.every((m) => letter.includes(m)));
    const bare = kept ? "" : letter.replace(/\p{Diacritic}(?<=\p{M})/gu, "");
    return kept?.join("") ?? typed[bare] ?? bare.replace(/[^\p{L}\p{M}\p{Nd}]/gu, "");
  };
  const small = (letters.includes("ı") ? text.replaceAll("I", "ı") : text).toLowerCase();
  const key = small.normalize("NFD").replace(/\P{M}\p{M}*/gu, plain);
  const toneless = key.replace(/(?<=\p{L}[0-5]*)[0-5]/gu, (digit) => (letters.includes(digit) ? digit : ""));
  return toneless.replace(/(\p{L})\1{2,}/gu, "$1") || text;
}

const numberOf = (token) => (token < 0 ? ~token : token);
const joined = (tokens) => tokens.map((t) => (t < 0 ? "" : " ") + CORPUS.forms[numberOf(t)]).join("").trim();
const withRelatives = (numbers) => new Set(numbers.flatMap((number) => CORPUS.related[number] ?? number));

function* sentences() {
  for (const [id, title, own] of CORPUS.texts) {
    const text = { id, title, size: own.reduce((sum, [tokens]) => sum + tokens.length, 0) || 1 };
    let before = 0;
    for (const [index, [tokens, ...translations]] of own.entries()) {
      yield { text, number: index + 1, before, tokens, translations, translation: translations[0] ?? "" };
      before += tokens.length;
    }
  }
}

function findWords(wanted) {
  const marks = new Set(CORPUS.marks);
  const hits = [];
  for (const sentence of sentences()) {
    const numbers = sentence.tokens.map(numberOf);
    if (!numbers.some((number) => wanted[0].has(number))) continue;
    const words = [...numbers.keys()].filter((position) => !marks.has(numbers[position]));
    words.forEach((start, first) => {
      if (wanted.every((forms, i) => forms.has(numbers[words[first + i]]))) {
        hits.push({ ...sentence, start, end: words[first + wanted.length - 1] + 1 });
      }
    });
  }
  return hits;
}

function findForms(typed, isLoose) {
  const key = isLoose ? (text) => loose(text, CORPUS.letters, CORPUS.plain) : (text) => text;
  const keys = CORPUS.forms.map(key);
  const others = new Map(CORPUS.alsoTyped);
  const spelled = (word, wanted = key(word)) => [...keys.keys()].filter((number) => keys[number] === wanted);
  const meant = (word) => {
    const numbers = [...(others.get(word) ?? []), ...spelled(word)];
    return numbers.length ? numbers : spelled(word.replace(/^\p{Po}+|\p{Po}+$/gu, ""));
  };
  const words = CORPUS.forms.includes(typed) ? [typed] : typed.split(/\s+/);
  return findWords(words.map((word) => withRelatives(meant(word))));
}

function findTranslations(typed) {
  const word = /([\p{L}\p{M}\p{N}]+(?:['’][\p{L}\p{M}\p{N}]+)*)/u;
  const starts = typed.toLowerCase().split(word).filter((_, i) => i % 2);
  const hits = [];
  for (const sentence of starts.length ? sentences() : []) {
    const begins = (piece, start) => piece.toLowerCase().startsWith(start);
    const pieces = sentence.translations
      .filter((text) => starts.every((start) => text.toLowerCase().includes(start)))
      .map((text) => text.split(word))
      .find((own) => starts.every((start) => own.some((piece) => begins(piece, start))));
    if (pieces) {
      const marked = pieces.map((p) => (starts.some((s) => begins(p, s)) ? element("mark", {}, p) : p));
      hits.push({ ...sentence, start: 0, end: sentence.tokens.length, marked });
    }
  }
  return hits;
}

const sides = ({ tokens, start, end }) => [tokens.slice(0, start), tokens.slice(start, end), tokens.slice(end)];

// A sentence's judgement, such as a star, stands before its words.
function written(hit) {
  const texts = sides(hit).map(joined);
  const first = hit.marked ? 1 : 0;
  texts[first] = (CORPUS.judged[`${hit.text.id}.${hit.number}`] ?? "") + texts[first];
  return texts;
}

function line(hit) {
  const [left, match, right] = written(hit);
  const page = Math.ceil(hit.number / CORPUS.sentencesAPage);
  const href = `text-${hit.text.id}${page > 1 ? `.${page}` : ""}.html#s${hit.number}`;
  const words = hit.marked
    ? [element("span", { class: "whole" }, match)]
    : [
        element("span", { class: "left" }, element("span", {}, left)),
        element("b", { class: "match" }, match),
        element("span", { class: "right" }, right),
      ];
  const translation = element("span", { class: "translation", dir: "auto" }, ...(hit.marked ?? [hit.translation]));
  return element("li", {}, element("a", { class: "id", href }, `${hit.text.id}.${hit.number}`), ...words, translation);
}

function plot(byText) {
  const most = [...byText].sort((a, b) => b[1].length - a[1].length).slice(0, TEXTS_PLOTTED);
  const rows = most.map(([text, hits]) => {
    const bins = new Map();
    for (const hit of hits) {
      const x = Math.round((200 * (hit.before + hit.start)) / text.size) * 5;
      bins.set(x, (bins.get(x) ?? 0) + 1);
    }
    const fullest = hits.length > 100 ? Math.max(...bins.values()) : 1;
    const d = [...bins].map(([x, number]) => `M${x} 10v-${Math.min((10 * number) / fullest, 10)}`).join("");
    const bar = element("svg", { viewBox: "0 0 1000 10", preserveAspectRatio: "none", "aria-hidden": true }, element("path", { d }));
    const name = element("a", { href: `text-${text.id}.html`, dir: "auto" }, text.title);
    return element("div", {}, name, bar, element("span", { class: "id" }, `${hits.length}`));
  });
  const which = most.length < byText.size ? `, in the ${most.length} texts with the most` : "";
  return element("details", { class: "plot", open: "" }, element("summary", {}, `Where they fall${which}`), ...rows);
}

function download(hits) {
  // A cell such as -ku must not be run as a formula.
  const cell = (text) => `"${text.replace(/^(?='*[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`;
  const rows = hits.map((hit) => [`${hit.text.id}.${hit.number}`, ...written(hit), hit.translation]);
  const csv = [["loc", "left", "match", "right", "translation"], ...rows].map((row) => `${row.map(cell)}\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", ...csv], { type: "text/csv" }));
  element("a", { href, download: "hits.csv" }).click();
}

// Forms are numbered in the language's alphabetical order.
function sorted(hits, order) {
  const marks = new Set(CORPUS.marks);
  const keyed = hits.map((hit) => {
    const [left, match, right] = sides(hit);
    const tokens = { "context before": left.reverse(), match: [...match, ...right], "context after": right }[order] ?? [];
    return [tokens.map(numberOf).filter((number) => !marks.has(number)), hit];
  });
  const compare = ([a], [b]) => a.reduce((found, n, i) => found || n - (b[i] ?? -1), 0) || a.length - b.length;
  return keyed.sort(compare).map(([, hit]) => hit);
}

function showHits(place, hits) {
  const byText = new Map();
  for (const hit of hits) (byText.get(hit.text) ?? byText.set(hit.text, []).get(hit.text)).push(hit);
  const total = element("p", { class: "total" }, element("strong", {}, counted(hits.length, "hit")));
  place.replaceChildren(total);
  if (!hits.length) return;
  total.append(` in ${counted(byText.size, "text")} `, button("Download all", () => download(hits)));
  const list = element("ol", { class: "kwic", dir: RIGHT_TO_LEFT.test(joined(sides(hits[0])[1])) ? "rtl" : "ltr" });
  const order = element("select", {}, ...["location", "context before", "match", "context after"].map((name) => element("option", {}, name)));
  let ordered = hits;
  const extend = () => {
    list.append(...ordered.slice(list.children.length, list.children.length + HITS_A_PAGE).map(line));
    more.hidden = list.children.length === hits.length;
  };
  const more = element("nav", { class: "pages" }, button("Show more", extend));
  order.addEventListener("change", () => {
    ordered = sorted(hits, order.value);
    list.replaceChildren();
    extend();
  });
  place.append(plot(byText), element("p", { class: "sorting" }, element("label", {}, "Sort by ", order)), list, more);
  extend();
}

function searchPage(form) {
  const asked = new URLSearchParams(location.search);
  const typed = (asked.get("q") ?? "").trim().normalize("NFC");
  if (!typed) return;
  form.elements.q.value = typed;
  form.elements.mode.value = asked.get("mode");
  const mode = form.elements.mode.value;
  showHits(one("#hits"), mode === "translation" ? findTranslations(typed) : findForms(typed, mode === "loose"));
}

function entryPage() {
  const entry = document.getElementById(location.hash.slice(1));
  if (!entry?.matches(".entry")) return;
  document.title = document.title.replace(/^.* · /, () => `${entry.querySelector("bdi").textContent} · `);
  if (entry.querySelector("h2")) return;
  const place = element("div", {});
  entry.append(element("h2", {}, "In the texts"), place);
  showHits(place, findWords([withRelatives([+entry.id.slice(1)])]));
}

function lexiconPage(form, body) {
  const entries = [...body.rows].map((row, rank) => {
    const [, gloss, category, parts] = [...row.cells].map((cell) => cell.textContent.toLowerCase());
    const key = loose(row.cells[0].textContent);
    row.hidden = false;
    return { row, key, parts, form: rank, ending: +row.dataset.ending, gloss, category };
  });
  let found = [];
  const extend = () => {
    body.append(...found.slice(body.rows.length, body.rows.length + ENTRIES_A_PAGE).map((entry) => entry.row));
    more.hidden = body.rows.length === found.length;
  };
  const more = element("nav", { class: "pages" }, button("Show more", extend));
  const update = (event) => {
    if (event?.type === "submit") event.preventDefault();
    const [typed, kind, sort] = ["q", "kind", "sort"].map((name) => form.elements[name].value.trim().toLowerCase());
    const key = loose(typed);
    found = entries.filter((e) => (!kind || !e.parts === (kind === "morphs")) && (e.key.includes(key) || `${e.gloss} ${e.category}`.includes(typed)));
    found.sort((a, b) => (a[sort] === "") - (b[sort] === "") || (a[sort] > b[sort]) - (a[sort] < b[sort]));
    one(".total strong").textContent = counted(found.length, "entry", "entries");
    body.replaceChildren();
    extend();
  };
  body.parentElement.after(more);
  form.addEventListener("submit", update);
  form.addEventListener("input", update);
  update();
}

if (one(".lexicon")) lexiconPage(one("form"), one(".lexicon tbody"));
else if (one("#hits")) searchPage(one("form"));
else {
  addEventListener("hashchange", entryPage);
  entryPage();
}
