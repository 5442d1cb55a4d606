// Opens the page with the runtime script and without it in turn, and times the same insertion.
// A time runs from making the rows until the browser has laid them out and drawn a frame.

const ROWS = 10_000;
const PAIRS = Number(location.search.slice(1));

/**
 * @typedef {{ name: string, cells: (row: number) => string, translated: string }} Workload
 * @type {Workload[]}
 */
const WORKLOADS = [
  {
    name: "data, and one text a row",
    cells: (row) => `<td>${row}</td><td>Fern no. ${row} of Leeds</td><td>${row % 97}.50</td><td>Shipped</td>`,
    translated: "Versandt",
  },
  {
    name: "five texts a row",
    cells: (row) =>
      `<td>Order ${row}</td><td>${row % 2 ? "Shipped" : "Waiting for payment"}</td>` +
      `<td><b>${row % 9}</b> plants in <a href="#basket">the basket</a></td>` +
      `<td><button title="Remove this order">Remove</button></td>`,
    translated: "Warenkorb",
  },
];

/**
 * @param {Window} page
 * @returns {Promise<unknown>}
 */
const afterPaint = (page) => new Promise((done) => page.requestAnimationFrame(() => setTimeout(done)));

/**
 * @param {"with" | "without"} build
 * @param {Workload} workload
 * @returns {Promise<number>} Milliseconds.
 */
async function time(build, workload) {
  const frame = Object.assign(document.createElement("iframe"), { src: `${build}/de/index.html`, width: 760 });
  document.body.replaceChildren(frame);
  await new Promise((done) => frame.addEventListener("load", done));
  const page = /** @type {Window} */ (frame.contentWindow);
  const body = /** @type {HTMLElement} */ (page.document.querySelector("tbody"));
  await afterPaint(page);

  const started = performance.now();
  for (let at = 0; at < ROWS; at++) {
    const row = page.document.createElement("tr");
    row.innerHTML = workload.cells(at);
    body.append(row);
  }
  await afterPaint(page);
  const elapsed = performance.now() - started;

  const translatedRows = [...body.children].filter((row) => row.textContent.includes(workload.translated));
  if (translatedRows.length !== (build === "with" ? ROWS : 0)) {
    throw new Error(`${translatedRows.length} rows are translated ${build} the script`);
  }
  return elapsed;
}

/**
 * @param {number[]} values
 * @param {number} share
 * @returns {number}
 */
const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? 0;

for (const workload of WORKLOADS) {
  const bare = [];
  /** @type {number[]} */
  const ratios = [];

  // The first pair only warms the browser up, and the two builds take turns to go first.
  for (let pair = 0; pair <= PAIRS; pair++) {
    const times = { with: 0, without: 0 };
    /** @type {("with" | "without")[]} */
    const order = pair % 2 ? ["with", "without"] : ["without", "with"];
    for (const build of order) times[build] = await time(build, workload);

    if (pair > 0) {
      bare.push(times.without);
      ratios.push(times.with / times.without);
    }
  }

  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
  const without = Math.round(quantile(bare, 0.5));
  console.log(`row: ${workload.name}: ${without} ms without, ${median}x with (quartiles ${low} to ${high})`);
}
console.log("done");
