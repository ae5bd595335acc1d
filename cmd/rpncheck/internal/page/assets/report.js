
const page = JSON.parse(document.getElementById("data").textContent);
const report = document.getElementById("report");
report.append(element("h1", {}, page.title), element("p", { className: "faint" }, page.summary));

if (page.table) {
  report.append(element("table", {}, ...page.table.map((row, i) =>
    element("tr", {}, ...row.map((cell, j) => element(i === 0 || j === 0 ? "th" : "td", {}, cell))))));
}

for (const section of page.sections ?? []) {
  const node = element("section", {},
    element("h2", {}, element("span", { className: "badge " + section.tone }, section.badge), section.heading),
    section.text ? element("p", {}, section.text) : null,
    section.list ? element("ul", { className: "marking" }, ...section.list.map((line) => element("li", {}, line))) : null);
  report.append(node);
  if (section.run) {
    const viewer = new Viewer(page.drawings[section.run.drawing]);
    node.append(viewer.root);
    viewer.load(section.run, 0);
  }
}
