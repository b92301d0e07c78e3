
const MOST_MATCHES = 100;
const MOST_PARTIAL = 20;
const WORD = /(\d+(?:,\d{3}(?!\d))*(?:\.\d+)*|\p{L}+(?:['’]\p{L}+)?)/u;
const STOP_WORDS = new Set(
  `a about an and any are as at be by can could did do does for from get gets happen happens has have how i if in into is
  it its me much must my of on or s should so that the their then there these they this to was we what when where which
  who why will with would you`.split(/\s+/),
);
// What a word counts for in the first sentence of a record's title, in all of it, in its close words, and in the rest.
const BOOST = { head: 2, title: 3, close: 2, further: 0.5 };
const WEIGHT_OF_KIND = { Clause: 2.6, Term: 0.8, Property: 0.6, Step: 0.8, "Planted fault": 0.35 };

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

// Every phrase of the glossaries, by its first stem and the longest first, with one name for all that mean the same.
function phrasesOf(synonyms) {
  const phrases = synonyms.flatMap((group, at) => group.map((each) => [wordsIn(each).map(stem), `=${at}=`]));
  const byFirst = new Map();
  for (const phrase of phrases.sort(([a], [b]) => b.length - a.length)) {
    byFirst.set(phrase[0][0], [...(byFirst.get(phrase[0][0]) ?? []), phrase]);
  }
  return byFirst;
}

// A record has its words, and the name of each phrase among them. A query has the name in the place of the phrase.
function termsOf(text, phrases, isQuery) {
  const words = wordsIn(text);
  const stems = words.map(stem);
  const terms = [];
  for (let at = 0; at < words.length; at += 1) {
    const found = (phrases.get(stems[at]) ?? []).filter(([parts]) => parts.every((part, to) => part === stems[at + to]));
    if (isQuery && found.length) {
      terms.push(found[0][1]);
      at += found[0][0].length - 1;
    } else {
      terms.push(...found.map(([, name]) => name), ...(STOP_WORDS.has(words[at]) ? [] : [stems[at]]));
    }
  }
  return isQuery ? [...new Set(terms)] : terms;
}

function indexOf(records, phrases) {
  const index = new MiniSearch({
    idField: "at",
    fields: Object.keys(BOOST),
    tokenize: (text) => termsOf(text, phrases, false),
    processTerm: (term) => term,
    searchOptions: {
      boost: BOOST,
      tokenize: (text) => termsOf(text, phrases, true),
      prefix: (term) => /^\p{L}{3}/u.test(term),
      weights: { prefix: 0.3, fuzzy: 0 },
      boostDocument: (at) => WEIGHT_OF_KIND[records[at].kind] ?? 1,
    },
  });
  const fieldsOf = ({ id, title, close, further }) => ({ head: title.split(". ")[0], title, close: `${id} ${close}`, further });
  index.addAll(records.map((each, at) => ({ at, ...fieldsOf(each) })));
  return index;
}

// 2 for the id itself and 1 for its start, where MET-1 is not the start of MET-10.
function idFit(id, typed) {
  if (id === typed) return 2;
  return Number(typed.includes("-") && id.startsWith(typed) && !/\d\d/.test(id.slice(typed.length - 1, typed.length + 1)));
}

// By relevance. What is named by its id, or has the very words as its title, comes first.
function find(records, index, terms, query) {
  const typed = query.trim().toLowerCase();
  const words = wordsIn(query).join(" ");
  const exactly = (each) => idFit(each.id.toLowerCase(), typed) || Number(terms.length > 2 && each.words.includes(words));
  const named = typed ? records.filter(exactly).sort((a, b) => exactly(b) - exactly(a)) : [];
  const share = (result) => new Set(result.queryTerms).size / terms.length;
  const isFull = (result) => share(result) === 1;
  const inTitle = (result) => terms.filter((term) => result.match[term]?.includes("title")).length / terms.length;
  const asTyped = (result) => words.split(" ").every((word) => ` ${records[result.id].words} `.includes(` ${word} `));
  const points = (result) => result.score * share(result) ** 2 * (1 + 2 * inTitle(result) ** 2 + 2 * asTyped(result));
  const results = index.search(query).map((each) => ({ ...each, points: points(each) })).sort((a, b) => b.points - a.points);
  const partial = !named.length && results.length > 0 && !results.some(isFull);
  const kept = results.filter((each, place) => place < (partial ? MOST_PARTIAL : MOST_PARTIAL / 2) || isFull(each)).map((each) => records[each.id]);
  if (partial) kept.sort((a, b) => (b.kind === "Clause") - (a.kind === "Clause"));
  return { matches: [...new Set([...named, ...kept])], partial };
}

function marked(text, query) {
  const stems = wordsIn(query).filter((word) => !STOP_WORDS.has(word)).map(stem);
  const matches = (word) => stems.includes(stem(plain(word)));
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
  const records = SEARCH_INDEX.map(([kind, id, title, address, close, further, rulebook]) => (
    { kind, id, title, address, close, further, rulebook, words: wordsIn(title).join(" ") }
  ));
  const phrases = phrasesOf(SEARCH_SYNONYMS);
  const index = indexOf(records, phrases);

  function search() {
    const found = find(records, index, termsOf(box.value, phrases, true), box.value);
    list.replaceChildren(
      ...found.matches.slice(0, MOST_MATCHES).map(({ kind, id, title, address, rulebook }) => {
        const link = Object.assign(element("a", "", ...marked(title, box.value)), { href: address });
        const about = element("small", "", element("span", "tag plain", kind), ` ${id}`);
        return element("li", "", link, about, element("span", "quiet where", rulebook));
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
