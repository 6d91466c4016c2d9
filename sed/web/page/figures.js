// Figures as people read them: rounded in words and tables, and drawn as a chart.
import { html, svg } from "./dom.js";

const MAX_BARS = 30;
const MAX_SERIES = 3;
// With more points than this along a scale or a calendar, a line is clearer than bars.
const FEW_POINTS = 12;
const WIDTH = 460;

// Two decimals, or three significant digits for what is less than one. A year gets no comma.
export function rounded(number) {
  const digits = Math.abs(number) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return number.toLocaleString("en", { ...digits, useGrouping: Math.abs(number) >= 10000 });
}

// Only the answer's own figures are rounded, so a name with digits in it stays as it is.
export function withRoundedFigures(text, report) {
  const figures = report?.rows.flat().filter((cell) => typeof cell === "number" && !Number.isInteger(cell)) ?? [];
  const isFigure = (digits) => figures.some((each) => Math.abs(Math.abs(each) - digits) <= 1e-4 * digits);
  return text.replace(/(?<![\w.:])\d+\.\d{3,}(?![\w:]|\.\d)/g, (digits) => (isFigure(Number(digits)) ? rounded(Number(digits)) : digits));
}

const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const said = (cell) => (typeof cell === "boolean" ? (cell ? "yes" : "no") : String(cell ?? "?"));

// From a value to its place between `start` and `end`.
function scale(values, start, end) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => start + ((value - low) / (high - low || 1)) * (end - start);
}

function bars(points) {
  const shown = points.slice(0, MAX_BARS);
  const left = 8 + 7 * Math.min(20, Math.max(...shown.map(([label]) => said(label).length)));
  const x = scale([0, ...shown.map(([, value]) => value)], left, WIDTH - 76);
  const drawn = shown.map(([label, value], at) =>
    svg("g", { transform: `translate(0 ${20 * at})` },
      svg("title", {}, `${said(label)}: ${value}`),
      svg("text", { x: left - 6, y: 14, "text-anchor": "end" }, shortened(said(label), 20)),
      svg("rect", { x: x(Math.min(0, value)), y: 3, width: Math.max(1, Math.abs(x(value) - x(0))), height: 14, rx: 2 }),
      svg("text", { x: x(Math.max(0, value)) + 5, y: 14, class: "value" }, rounded(value)),
    ));
  return [20 * shown.length, drawn, shown.length];
}

function line(points, along) {
  const sorted = points.toSorted((a, b) => along(a[0]) - along(b[0]));
  const values = sorted.map(([, value]) => value);
  const [x, y] = [scale(sorted.map(([label]) => along(label)), 70, WIDTH - 10), scale(values, 150, 10)];
  const drawn = [
    svg("path", { d: `M70 10V150H${WIDTH - 10}`, class: "axis" }),
    svg("polyline", { points: sorted.map(([label, value]) => `${x(along(label))},${y(value)}`).join(" ") }),
    [Math.min(...values), Math.max(...values)].map((each) => svg("text", { x: 64, y: y(each) + 4, "text-anchor": "end" }, rounded(each))),
    svg("text", { x: 70, y: 168 }, said(sorted[0][0])),
    svg("text", { x: WIDTH - 10, y: 168, "text-anchor": "end" }, said(sorted.at(-1)[0])),
  ];
  return [174, drawn, points.length];
}

// A chart for each column of numbers, against the first column. `total` is how many rows the whole answer has.
export function charts(columns, rows, total) {
  const isAll = (at, test) => rows.every((row) => row[at] === null || test(row[at]));
  const isNumber = (cell) => typeof cell === "number";
  const along = isAll(0, isNumber) ? Number : isAll(0, (cell) => /^\d{4}-\d\d(-\d\d(T.*)?)?$/.test(cell)) ? Date.parse : null;
  const series = columns.map((_, at) => at).filter((at) => at > 0 && isAll(at, isNumber)).slice(0, MAX_SERIES);
  return series.map((at) => {
    const points = rows.filter((row) => row[at] !== null && !(along && row[0] === null)).map((row) => [row[0], row[at]]);
    if (points.length < 2) return null;
    const [height, drawn, count] = along && points.length > FEW_POINTS ? line(points, along) : bars(points);
    const isCut = count < points.length || total > rows.length;
    const title = `${columns[at]} by ${columns[0]}${isCut ? `: the first ${count} of ${total}` : ""}`;
    const picture = svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title }, drawn);
    return html("figure", { class: "chart" }, html("figcaption", {}, title), picture);
  });
}
