// Draws the report from the embedded data. The URL's fragment holds all state, so each view has a link.
// Data reaches the page only as text nodes and attribute values, never as markup.
"use strict";

// An unproved check that holds if callers keep the interface is shown as "conditional".
const VERDICTS = ["error", "warning", "unproved", "conditional", "proved", "unreachable"];
const ROWS_AT_ONCE = 200;
const TOKEN = /^(?:\w+|<<=?|>>=?|\+\+|--|->|[-+*\/%]=|[^])/u;

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
for (const check of report.checks) if (check.provedIf) check.verdict = "conditional";
const severity = (check) => VERDICTS.indexOf(check.verdict);
const bySeverity = (checks) => [...checks].sort((a, b) => severity(a) - severity(b) || (b.rank ?? 0) - (a.rank ?? 0));
const isOpen = (check) => severity(check) < VERDICTS.indexOf("conditional");
const pathOf = (remark) => report.files[remark.file].path;
const formatCount = (count) => count.toLocaleString("en");

let state = null;
let drawnSource = null; // the file and filters that the source pane shows

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

// State and filters

function readState() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return {
    page: fields.get("page") ?? "",
    file: fields.get("file") ?? "",
    line: Number(fields.get("line")) || 0,
    hide: fields.get("hide") ?? "",
    check: fields.get("check") ?? "",
    text: fields.get("text") ?? "",
  };
}

function fragment(changes) {
  return "#" + new URLSearchParams(Object.entries({ ...state, page: "", ...changes }).filter(([, value]) => value));
}

const isHidden = (verdict) => state.hide.split(",").includes(verdict);

function matchesSearch(check) {
  if (state.check && check.rule !== state.check) return false;
  if (!state.text) return true;
  check.words ??= [pathOf(check), check.function, check.message, check.values, check.provedIf, check.status]
    .join("\n").toLowerCase();
  return check.words.includes(state.text.toLowerCase());
}

function applyFilters() {
  const hide = VERDICTS.filter((verdict) => !byId("show-" + verdict).checked).join(",");
  location.replace(fragment({ hide, check: byId("rule").value, text: byId("text").value }));
}

function createFilters() {
  for (const verdict of VERDICTS) {
    const box = element("input", { type: "checkbox", id: "show-" + verdict });
    const count = element("span", { id: "count-" + verdict });
    byId("verdicts").append(element("label", {}, box, badge(verdict), " ", count));
  }
  for (const rule of [...new Set(report.checks.map((check) => check.rule))].sort())
    byId("rule").append(element("option", {}, rule));
  byId("filters").addEventListener("input", applyFilters);
}

function drawFilters(checks) {
  const counts = countVerdicts(checks);
  VERDICTS.forEach((verdict, index) => {
    byId("show-" + verdict).checked = !isHidden(verdict);
    byId("count-" + verdict).textContent = formatCount(counts[index]);
  });
  byId("rule").value = state.check;
  if (byId("text").value !== state.text) byId("text").value = state.text;
}

// Parts of both views

const badge = (verdict) => element("span", { class: "verdict " + verdict }, verdict);
const statusTag = (check) => check.status && element("span", { class: "status" }, check.status);

function countVerdicts(checks) {
  const counts = VERDICTS.map(() => 0);
  for (const check of checks) counts[severity(check)]++;
  return counts;
}

function placeLink(remark) {
  const href = fragment({ file: pathOf(remark), line: remark.line });
  return element("a", { href }, pathOf(remark) + (remark.line ? ":" + remark.line : ""));
}

const remarkItem = (remark) => element("li", {}, placeLink(remark), " ", remark.message);

// The overview

function countRow(link, checks) {
  const counts = countVerdicts(checks);
  const parts = counts.map((count, index) => {
    return count && element("span", { class: VERDICTS[index], style: `flex: ${count}` });
  });
  return element("tr", {},
    element("th", { scope: "row" }, link),
    counts.map((count) => element("td", { class: count ? "count" : "count faint" }, formatCount(count))),
    element("td", { "aria-hidden": true }, element("div", { class: "bar" }, parts)));
}

// `field` is the part of the state that a row's link sets.
function countTable(field, checks, keyOf) {
  const rows = [...groupBy(checks, keyOf)]
    .sort(([a], [b]) => a.localeCompare(b, "en"))
    .map(([key, group]) => countRow(element("a", { href: fragment({ [field]: key, line: 0 }) }, key), group));
  const head = element("tr", {},
    element("th", {}, field),
    VERDICTS.map((verdict) => element("th", { class: "count" }, badge(verdict))),
    element("td", {}));
  return element("section", { id: "by-" + field },
    element("h2", {}, "By " + field),
    element("table", {}, element("thead", {}, head), element("tbody", {}, rows)));
}

function findingRow(check) {
  return element("tr", {},
    element("td", {}, badge(check.verdict)),
    element("td", {}, placeLink(check)),
    element("td", { class: "faint" }, check.rule),
    element("td", {}, check.message, " ", statusTag(check)));
}

// Lists the findings, or what else the filters leave if there are none.
function findingList(checks) {
  const findings = checks.filter(isOpen);
  const listed = bySeverity(findings.length ? findings : checks);
  const body = element("tbody", {});
  const more = element("button", { type: "button" });
  const showMore = () => {
    body.append(...listed.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE).map(findingRow));
    more.textContent = `Show more (${formatCount(listed.length - body.rows.length)} left)`;
    more.hidden = body.rows.length === listed.length;
  };
  more.addEventListener("click", showMore);
  showMore();
  return element("section", { id: "findings" },
    element("h2", {}, `${findings.length ? "Findings" : "Checks"} (${formatCount(listed.length)})`),
    element("table", { class: "findings" }, body), more);
}

function omissions() {
  const phrase = (list, noun, rest) => {
    const count = report.evidence[list].length;
    return count && `${formatCount(count)} ${noun}${count === 1 ? " was" : "s were"} ${rest}`;
  };
  const phrases = [
    phrase("filesNotChecked", "file", "not checked"),
    phrase("functionsNotReached", "function", "not reached"),
    phrase("functionsOverBudget", "function", "over budget"),
  ].filter(Boolean);
  return phrases.length ? ` ${phrases.join(", ")}.` : "";
}

// An incomplete run has no share, since the number of checks is not known.
function summary(checks) {
  const total = report.checks.length;
  if (!total) return (report.isIncomplete ? "Incomplete: no check was analysed." : "The code has no checks.") + omissions();
  const [, , open, conditional, proved, unreachable] = countVerdicts(report.checks);
  const settled = proved + unreachable;
  const rest = open + conditional === 0 ? ""
    : ` Proved if callers keep the interface: ${formatCount(conditional)}. Open: ${formatCount(open)}.`;
  const share = Math.floor((100 * settled) / total);
  const filtered = checks.length < total ? ` The filters leave ${formatCount(checks.length)}.` : "";
  const counts = `${formatCount(settled)} of ${formatCount(total)} checks`;
  const claim = report.isIncomplete
    ? `Incomplete: in the files that were checked, ${counts} are settled.` : `${counts} (${share}%) cannot fail.`;
  return claim + rest + omissions() + filtered;
}

function drawOverview(checks) {
  drawnSource = null;
  const tables = element("div", { class: "tables" },
    countTable("file", checks, pathOf),
    countTable("check", checks, (check) => check.rule));
  const limits = report.limits.length && [
    element("h2", {}, "Spent budgets"),
    element("ul", {}, report.limits.map(remarkItem)),
  ];
  byId("view").replaceChildren(element("div", { class: "overview" },
    element("p", { class: "summary" }, summary(checks)),
    report.isIncomplete && evidenceSection("filesNotChecked"),
    checks.length && [tables, findingList(checks)], limits));
}

// The evidence record

const EVIDENCE_TITLES = {
  filesNotChecked: "Files not checked",
  functionsNotReached: "Functions not reached",
  functionsOverBudget: "Functions over budget",
  annotations: "Annotations taken on trust",
  suppressions: "Suppressions",
  contracts: "Contracts taken on trust",
  clauses: "Clauses that verdicts rest on",
  clausesNotStated: "Inferred clauses that callers must keep",
  callsWithoutBody: "Calls without a body or a contract",
  duplicateDefinitions: "Names that several files define",
  options: "Options",
  files: "Files",
  headers: "Headers",
};

// Leaves out what is null or empty.
function describe(value) {
  if (Array.isArray(value)) return value.map(describe).join(" ");
  if (typeof value !== "object") return `${value}`;
  return Object.entries(value ?? {}).map(([name, member]) => [name, describe(member)])
    .filter(([, text]) => text).map(([name, text]) => `${name}: ${text}`).join("; ");
}

function decodePath(uri) {
  try {
    return decodeURIComponent(uri.replace(/^file:\/\//, ""));
  } catch {
    return uri; // its bytes are not UTF-8
  }
}

const sourcePaths = new Set(report.files.map((file) => file.path));

function evidenceItem({ uri, line, text, ...rest }) {
  const path = uri && decodePath(uri), label = path && path + (line ? ":" + line : "");
  const place = sourcePaths.has(path) ? element("a", { href: fragment({ file: path, line }) }, label) : label;
  return element("li", {}, place, place && " ", text, describe(rest));
}

function evidenceSection(name) {
  const entries = report.evidence[name];
  return element("section", {},
    element("h2", {}, `${EVIDENCE_TITLES[name] ?? name} (${formatCount(entries.length)})`),
    element("ul", {}, entries.map(evidenceItem)));
}

function drawEvidence() {
  drawnSource = null;
  const record = report.evidence;
  const gates = Object.entries(record.gates).map(([name, { outcome, ...rest }]) =>
    element("li", {}, `${name}: ${outcome}`, describe(rest) && ` (${describe(rest)})`));
  byId("view").replaceChildren(element("div", { class: "overview" },
    element("p", { class: "summary" }, `What this run of ai-check ${record.version} rests on.${omissions()}`),
    element("section", {}, element("h2", {}, "Gates"), element("ul", {}, gates)),
    Object.keys(record).filter((name) => Array.isArray(record[name])).map(evidenceSection)));
}

// The source

// A check has a position but no end, so it marks the token that starts there.
function markedCode(text, checks) {
  const characters = Array.from(text);
  const code = element("code", {});
  let done = 0;
  for (const [column, here] of [...groupBy(checks, (check) => check.column)].sort(([a], [b]) => a - b)) {
    const start = column - 1;
    if (start < done || start >= characters.length) continue;
    const token = TOKEN.exec(characters.slice(start, start + 200).join(""))[0];
    const title = here.map((check) => `${check.verdict}: ${check.message}`).join("\n");
    code.append(characters.slice(done, start).join(""),
      element("mark", { class: bySeverity(here)[0].verdict, title }, token));
    done = start + Array.from(token).length;
  }
  code.append(characters.slice(done).join(""));
  return code;
}

function sourceLine(text, line, checks) {
  const attributes = { class: "line", id: "L" + line };
  if (!checks)
    return element("div", attributes, element("span", { class: "number" }, `${line}`), element("code", {}, text));
  const worst = bySeverity(checks)[0].verdict;
  const link = element("a",
    { class: "number " + worst, href: fragment({ line }), "aria-label": `line ${line}, ${worst}` }, `${line}`);
  return element("div", attributes, link, markedCode(text, checks));
}

function sourcePane(file, checks) {
  const pane = element("div", { class: "source", tabindex: 0, role: "region", "aria-label": "Source" });
  if (file.text === null) {
    pane.append(element("p", { class: "faint" }, " The source could not be read."));
    return pane;
  }
  const byLine = groupBy(checks, (check) => check.line);
  file.text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/).forEach((text, index) => {
    pane.append(sourceLine(text, index + 1, byLine.get(index + 1)));
  });
  pane.addEventListener("click", (event) => {
    const line = event.target.closest(".line");
    if (line && !event.target.closest("a") && getSelection().isCollapsed)
      location.replace(fragment({ line: line.id.slice(1) }));
  });
  return pane;
}

function checkCard(check) {
  const part = (title, content) => [element("h3", {}, title), content];
  const list = (lines) => element("ul", {}, lines.split("\n").map((line) => element("li", {}, line)));
  const where = [check.rule, check.column && "column " + check.column, check.function && "in " + check.function];
  return element("article", { class: check.verdict },
    badge(check.verdict), " ", element("span", { class: "faint" }, where.filter(Boolean).join(", ")),
    " ", statusTag(check),
    element("p", {}, check.message),
    check.reason && part("Suppressed because", element("p", {}, check.reason)),
    check.provedIf && part("Proved if", list(check.provedIf)),
    check.values && part("Known values", list(check.values)),
    check.notes.length && part("Path, from the finding back", element("ol", {}, check.notes.map(remarkItem))),
    check.remedy &&
      part("What would settle it", element("div", {}, check.remedy.split("\n").map((line) => element("p", {}, line)))));
}

function stepLinks(checks) {
  const findings = checks.filter(isOpen);
  const lines = (findings.length ? findings : checks).map((check) => check.line);
  const noun = findings.length ? "finding" : "check";
  const step = (id, label, line) => line
    ? element("a", { id, href: fragment({ line }) }, label)
    : element("span", { class: "faint" }, label);
  return element("nav", {},
    step("previous", `Previous ${noun} (p)`, lines.findLast((line) => line < state.line)),
    step("next", `Next ${noun} (n)`, lines.find((line) => line > state.line)));
}

function linePanel(checks) {
  const here = bySeverity(checks.filter((check) => check.line === state.line));
  const isFiltered = report.checks.some((check) => check.line === state.line && pathOf(check) === state.file);
  const absence = isFiltered ? "The filters hide the checks on this line."
    : state.line ? "This line has no checks." : "Select a line to see its checks and values.";
  return [
    stepLinks(checks),
    element("h2", {}, state.line ? "Line " + state.line : state.file),
    element("div", {}, here.length ? here.map(checkCard) : element("p", { class: "faint" }, absence)),
  ];
}

function selectLine(pane) {
  pane.querySelector(".selected")?.classList.remove("selected");
  const line = byId("L" + state.line);
  if (!line) return;
  line.classList.add("selected");
  const box = line.getBoundingClientRect(), frame = pane.getBoundingClientRect();
  if (box.top < frame.top || box.bottom > frame.bottom) pane.scrollTop += box.top - frame.top - frame.height / 3;
}

function drawFile(file, checks) {
  const view = byId("view"), key = fragment({ line: 0 });
  if (drawnSource?.key !== key) {
    const scrolled = drawnSource?.file === file ? view.firstChild.scrollTop : 0;
    view.replaceChildren(sourcePane(file, checks), element("aside", { "aria-live": "polite" }));
    view.firstChild.scrollTop = scrolled;
    drawnSource = { file, key };
  }
  view.lastChild.replaceChildren(...linePanel(checks));
  selectLine(view.firstChild);
}

function draw() {
  state = readState();
  const file = report.files.find((candidate) => candidate.path === state.file);
  const found = report.checks.filter((check) => (!file || pathOf(check) === file.path) && matchesSearch(check));
  const shown = found.filter((check) => !isHidden(check.verdict));
  const subject = file ? file.path : report.title;
  const focused = document.activeElement;
  document.title = "ai-check: " + subject;
  byId("subject").textContent = "/ " + subject;
  byId("home").href = fragment({ file: "", line: 0 });
  drawFilters(found);
  if (state.page === "evidence") drawEvidence();
  else if (file) drawFile(file, shown);
  else drawOverview(shown);
  // The link that was followed is gone, and the keyboard would start again from the top.
  if (!focused.isConnected)
    (byId(focused.id) ?? document.querySelector(".selected a") ?? document.querySelector(".source"))?.focus();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("#text, select")) return;
  if (event.key === "n") byId("next")?.click();
  else if (event.key === "p") byId("previous")?.click();
  else if (event.key === "/") byId("text").focus();
  else return;
  event.preventDefault();
}

createFilters();
addEventListener("hashchange", draw);
addEventListener("keydown", onKey);
draw();
