// How the filter and the search read the words that were typed.

// Where British and American spelling part, and what each writes there.
const SPELLINGS = [
  [/(?<=\w{3})ou?r/, "or", "our"], // colour
  [/(?<=\w{3}[iy])[sz](?=e|ing|ation|$)/, "z", "s"], // standardise, analyse
  [/(?<=\w{2}[bt])(er|re)(?=s?$)/, "er", "re"], // centre
  [/(?<=\w{2}t)e?r(?=ed$|ing$)/, "er", "r"], // centred
  [/(?<=^gr)[ae]y/, "ay", "ey"], // grey
  [/(?<=\w{3}e)ll?(?=ed$|ing$)/, "l", "ll"], // labelled
  [/(?<=\w{3}en)[cs]e/, "se", "ce"], // licence
];

// A word's spellings. `known` is lower-case words, each after a space. A spelling counts only if one
// of them begins that way, so "pairwise" never becomes "pairwize".
function spellings(word, known) {
  let found = [word.toLowerCase()];
  for (const [place, ...ways] of SPELLINGS) {
    found = found.flatMap((each) => {
      const match = place.exec(each);
      if (!match) return each;
      const [before, after] = [each.slice(0, match.index), each.slice(match.index + match[0].length)];
      const used = ways.filter((way) => known.includes(` ${before}${way}`));
      return used.length ? used.map((way) => before + way + after) : each;
    });
  }
  return found;
}

const FILLER = new Set(
  "a an and as by chart charts diagram diagrams each for from graph graphs in into of on per plot plots the to with".split(" "),
);

// For each word of a query that tells examples apart, the beginnings of words that match it.
function stems(query, known) {
  const joined = query.toLowerCase()
    .replace(/\bmv\./g, "")
    .replace(/\b(\w)-/g, "$1") // 3-D, t-SNE
    .replace(/(\w+) (plot|chart|graph)s?\b/g, (both, kind) => (known.includes(` ${kind}plot`) ? `${kind}plot` : both));
  const words = joined.match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = words.filter((word) => !FILLER.has(word));
  const stem = (word) => word.replace(/(?<=...)(?<!s)(ies|es|s)$|(?<=....)(ed|ing)$/, "");
  return (telling.length ? telling : words).map((word) => spellings(word, known).map(stem));
}
