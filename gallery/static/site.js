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
  filter.hidden = false;
  filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const card of document.querySelectorAll(".cards li")) {
      card.hidden = !words.every((word) => card.dataset.words.includes(word));
    }
    for (const family of document.querySelectorAll(".family")) {
      family.hidden = !family.querySelector("li:not([hidden])");
    }
    const count = document.querySelectorAll(".cards li:not([hidden])").length;
    const message = count === 1 ? "1 example matches." : `${count || "No"} examples match.`;
    document.querySelector("#matches").textContent = words.length ? message : "";
    document.querySelector("#examples").scrollIntoView();
  });
}

const contents = document.querySelector(".contents");
if (contents) {
  const wide = matchMedia("(min-width: 56rem)");
  wide.addEventListener("change", () => (contents.open = wide.matches));
  contents.open = wide.matches;
}
