
const MOST_MATCHES = 100;
const MOST_PARTIAL = 20;
const WORD = /(\d+(?:,\d{3}(?!\d))*(?:\.\d+)*|\p{L}+(?:['’]\p{L}+)?)/u;
const STOP_WORDS = new Set(
  `a about an and are as at be by can could did do does for from get gets happen happens has have how i if in into is
  it its me much my of on or s should so that the their then there these they this to was we what when where which who
  why will with would you`.split(/\s+/),
);
// What a word counts for in a record's title, in its id and close words, and in its further words.
const WEIGHTS = [6, 3, 1];
// A field with more words than this has most of them by chance, so each counts for less.
const MANY_WORDS = 60;
const PART_OF_A_WORD = 0.5;
const WEIGHT_OF_KIND = { Clause: 2.1, "Planted fault": 0.6 };

// One form for refill, refills, refilled and refilling. A number stays whole.
function stem(word) {
  if (/^\d/.test(word)) return word.replaceAll(",", "");
  return word
    .replace(/(?<=..)ie[sd]$/, "y")
    .replace(/(?<=..[^su])s$/, "")
    .replace(/(?<=...)(ing|ed|e)$/, "")
    .replace(/(?<=..)(.)\1$/, "$1");
}

const plain = (word) => word.toLowerCase().replace(/['’].*/, "");
const wordsIn = (text) => text.split(WORD).filter((_, place) => place % 2).map(plain);

function termsOf(query) {
  const words = wordsIn(query);
  const telling = words.filter((word) => !STOP_WORDS.has(word));
  return [...new Set((telling.length ? telling : words).map(stem))];
}

function fit(term, word) {
  return word === term ? 1 : PART_OF_A_WORD * (word.startsWith(term) && /^\D{3}/.test(term));
}

function recordOf([kind, id, title, address, close, further]) {
  const fields = [title, `${id} ${close}`, further].map((text) => [...new Set(wordsIn(text).map(stem))]);
  return { kind, id, title, address, fields, titleWords: wordsIn(title) };
}

function weightIn({ fields }, term) {
  const best = (words) => Math.max(0, ...words.map((word) => fit(term, word)));
  return Math.max(...fields.map((words, at) => (WEIGHTS[at] * best(words)) / Math.max(1, words.length / MANY_WORDS)));
}

// 2 for the id itself and 1 for its start, where MET-1 is not the start of MET-10.
function idFit(id, typed) {
  if (id === typed) return 2;
  return Number(typed.includes("-") && id.startsWith(typed) && !/\d\d/.test(id.slice(typed.length - 1, typed.length + 1)));
}

// The records that have every term, or else the best of those that have some. A rarer term counts for more.
function find(records, query) {
  const terms = termsOf(query);
  const words = wordsIn(query);
  const typed = query.trim().toLowerCase();
  if (!terms.length) return { matches: [], partial: false };
  const weights = records.map((record) => terms.map((term) => weightIn(record, term)));
  const rarity = terms.map((_, at) => Math.log(1 + records.length / (1 + weights.filter((each) => each[at]).length)));
  const total = (each) => each.reduce((sum, weight, at) => sum + weight * rarity[at], 0);
  const scored = records.map((record, at) => {
    const named = idFit(record.id.toLowerCase(), typed);
    const phrase = words.length > 1 && record.title.toLowerCase().includes(typed);
    const asTyped = words.every((word) => record.titleWords.includes(word));
    const points = total(weights[at]) * (1 + 2 * phrase + asTyped / 2) * (WEIGHT_OF_KIND[record.kind] ?? 1);
    return { ...record, named, points, covered: total(weights[at].map(Math.sign)), full: named || weights[at].every(Boolean) };
  });
  const full = scored.filter((each) => each.full).sort((a, b) => b.named - a.named || b.points - a.points);
  if (full.length) return { matches: full, partial: false };
  const some = scored.filter((each) => each.points).sort((a, b) => b.covered * b.points - a.covered * a.points);
  const best = some.slice(0, MOST_PARTIAL).sort((a, b) => (b.kind === "Clause") - (a.kind === "Clause"));
  return { matches: best, partial: best.length > 0 };
}

function marked(text, terms) {
  const matches = (word) => terms.some((term) => fit(term, stem(plain(word))));
  return text.split(WORD).map((part, place) => (place % 2 && matches(part) ? element("mark", "", part) : part));
}

function summaryOf({ matches, partial }, query) {
  if (!query) return "Type a clause, an id, a question or any words in the box above.";
  if (partial) return `Nothing has every word of “${query}”. These come closest.`;
  const found = `${matches.length || "No"} ${matches.length > 1 ? "matches" : "match"} for “${query}”.`;
  return matches.length > MOST_MATCHES ? `${found} These are the best ${MOST_MATCHES}.` : found;
}

function setUpSearch(list) {
  const box = document.querySelector("input[type=search]");
  const records = SEARCH_INDEX.map(recordOf);

  function search() {
    const found = find(records, box.value);
    const terms = termsOf(box.value);
    list.replaceChildren(
      ...found.matches.slice(0, MOST_MATCHES).map(({ kind, id, title, address }) => {
        const link = Object.assign(element("a", "", ...marked(title, terms)), { href: address });
        return element("li", "", link, element("small", "", element("span", "tag plain", kind), ` ${id}`));
      }),
    );
    document.getElementById("found").textContent = summaryOf(found, box.value.trim());
  }

  box.value = new URLSearchParams(location.search).get("q") ?? "";
  box.addEventListener("input", () => {
    search();
    history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
  });
  addEventListener("keydown", (event) => {
    const stops = [box, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next = step && stops.includes(event.target) && stops[stops.indexOf(event.target) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  search();
  box.focus();
}

document.querySelectorAll("#matches").forEach(setUpSearch);
