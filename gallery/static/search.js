// The search dialog. Pagefind ranks and quotes; gallery/search.py packs it with its index.

{
  const SHOWN = 20;
  const MOST_SPELLINGS = 16; // of one query
  const root = new URL("..", document.currentScript.src);
  const [opener, dialog, input, status, list] = ["#open-search", "#search", "#search input", "#search [role=status]", "#search ol"]
    .map((selector) => document.querySelector(selector));
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let engine, searching;

  async function load() {
    await new Promise((onload, onerror) => {
      document.head.append(element("script", { src: `${root}assets/search-index.js`, onload, onerror }));
    });
    const file = (name) => Uint8Array.from(atob(searchIndex.files[name]), (c) => c.charCodeAt(0));
    // Within Pagefind's module, `fetch` answers from the script that was just loaded.
    searchIndex.fetch = async (url) => new Response(file(url.match(/([^/?]+)(\?|$)/)[1]));
    const source = new Blob(["const { fetch } = searchIndex;", file("pagefind.js")], { type: "text/javascript" });
    const pagefind = await import(URL.createObjectURL(source));
    return pagefind.createInstance({ basePath: "/", noWorker: true, excerptLength: 22 });
  }

  async function find(query) {
    const name = query.trim().replace(/\bmv\./g, "");
    const pagefind = await (engine ??= load());
    const queries = name.split(/(\w+)/).reduce(
      (starts, word) => starts.flatMap((start) => spellings(word, searchIndex.words).map((way) => start + way)).slice(0, MOST_SPELLINGS),
      [""],
    );
    const answers = await Promise.all(queries.map((each) => pagefind.search(each)));
    const ranked = answers.flatMap(({ results }) => results).sort((a, b) => b.score - a.score);
    const results = ranked.filter(({ id }, at) => ranked.findIndex((other) => other.id === id) === at);
    const found = await Promise.all(results.map(async (result) => {
      const { url, excerpt } = await result.data();
      return { excerpt, ...searchIndex.sections[url.match(/\d+/)[0]] };
    }));
    // Whoever types a name wants its entry, however often other pages use it.
    const names = /[A-Z]/.test(name) ? [name] : queries;
    const isEntry = ({ address }) => names.some((each) => address.endsWith(`api.html#${each}`));
    return found.sort((a, b) => isEntry(b) - isEntry(a));
  }

  function item({ address, place, title, excerpt }) {
    const link = element("a", { href: root + address, onclick: () => dialog.close() });
    link.append(element("strong", { textContent: title }), element("small", { textContent: place }), element("span", { innerHTML: excerpt }));
    const row = element("li");
    row.append(link);
    return row;
  }

  async function search() {
    const query = input.value;
    let [items, message] = [[], ""];
    try {
      const results = await find(query);
      items = results.slice(0, SHOWN).map(item);
      const count = results.length > SHOWN ? `The best ${SHOWN} of ${results.length}` : results.length || "No";
      if (query.trim()) message = `${count} result${count === 1 ? "" : "s"} for “${query.trim()}”.`;
    } catch (error) {
      engine = undefined; // so that the next search loads it again
      message = "The search couldn't be loaded. Press Enter to try again.";
      console.error(error);
    }
    if (query !== input.value) return; // A later search is under way.
    status.textContent = message;
    list.replaceChildren(...items);
    list.scrollTop = 0;
  }

  function enter() {
    if (engine) searching.then(() => list.querySelector("a")?.click());
    else searching = search();
  }

  function open() {
    if (!engine) searching = search();
    dialog.showModal();
    input.select();
  }

  opener.hidden = false;
  opener.addEventListener("click", open);
  input.addEventListener("input", () => (searching = search()));
  dialog.addEventListener("click", (event) => event.target.matches("dialog, button") && dialog.close());
  dialog.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    else if (event.key === "Escape") dialog.close(); // and not only clear the field
    else if (event.key === "Enter" && event.target === input) enter();
    else return;
    event.preventDefault();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.target.matches("main :is(input, select)") && !dialog.open) {
      event.preventDefault();
      open();
    }
  });
}
