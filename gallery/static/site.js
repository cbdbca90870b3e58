// Conveniences. Every page can be read without them.

for (const block of document.querySelectorAll(".code")) {
  if (block.querySelector(".gp") || block.previousElementSibling?.matches(".entry h3, .entry h4")) {
    continue; // Sessions and signatures aren't for pasting.
  }
  const button = Object.assign(document.createElement("button"), { textContent: "Copy" });
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    const code = block.querySelector("code");
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(code); // Plain HTTP has no clipboard.
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  block.append(button);
}

const filter = document.querySelector("#filter");
if (filter) {
  const cards = [...document.querySelectorAll(".cards li")];
  const known = cards.map((card) => card.dataset.words).join("");

  function sift() {
    const words = stems(filter.value, known);
    const hits = cards.map((card) => words.filter((ways) => ways.some((way) => card.dataset.words.includes(` ${way}`))).length);
    // Where no example has every word, those with the most are better than none.
    const most = Math.max(...hits, Math.ceil(words.length / 2));
    cards.forEach((card, at) => (card.hidden = hits[at] < most));
    for (const family of document.querySelectorAll(".family")) {
      family.hidden = !family.querySelector("li:not([hidden])");
    }
    const count = cards.filter((card) => !card.hidden).length;
    const matches = count === 1 ? "1 example matches" : `${count || "No"} examples match`;
    const part = count && most < words.length ? " some of these words, and none all" : "";
    document.querySelector("#matches").textContent = words.length ? `${matches}${part}.` : "";
  }

  filter.hidden = false;
  filter.addEventListener("input", () => {
    sift();
    document.querySelector("#examples").scrollIntoView();
  });
  // A link must lead to its family, even one that the filter hides.
  for (const link of document.querySelectorAll(".bar a, .tour a")) {
    link.addEventListener("click", () => {
      if (!document.querySelector(link.hash).hidden) return;
      filter.value = "";
      sift();
    });
  }
}

const contents = document.querySelector(".contents");
if (contents) {
  const wide = matchMedia("(min-width: 56rem)");
  wide.addEventListener("change", () => (contents.open = wide.matches));
  contents.open = wide.matches;
  // The list is longer than a window, so bring this page's part of it into view.
  const entry = contents.querySelector("[aria-current]").parentElement;
  contents.scrollTop = entry.offsetTop - contents.clientHeight / 3;
}
